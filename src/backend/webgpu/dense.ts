import type { StoredDense } from '../matrix.js';
import { type ProductName, TRANSPOSED_SPAN } from './kernels.js';
import type { Launch, Resources } from './launch.js';
import { type ProductOperands, productLaunch, SplitMatrix } from './product.js';
import { roundUp, type Slice, subslice } from './slice.js';

/** A rectangle of the matrix that fits one binding, laid out as shaders/lib/dense.wgsl says. */
interface Tile {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
  readonly bands: number;
  readonly quads: number;
  readonly slice: Slice;
}

const UPLOAD_WORDS = 2 ** 18;
/** This limit keeps loops short, and keeps the chunks of a transposed product within one binding. */
const WIDEST_TILE = 2 ** 20;
/** In a transposed product an invocation sums at least this many bands, or adding up the chunks would cost too much. */
const FEWEST_BANDS = 16;
/** The most blocks that one invocation takes in a row. */
const LONGEST_LINE = 2 ** 12;

export class GpuDense extends SplitMatrix {
  private readonly tiles: Tile[] = [];
  private readonly tileRows: number;
  private readonly tileCols: number;
  /** A transposed product works in strips of `quads` by `bands` blocks, and `team` invocations share each strip. */
  private readonly strip: { readonly team: number | undefined; readonly quads: number; readonly bands: number };

  constructor(
    resources: Resources,
    private readonly matrix: StoredDense,
    unit: number,
  ) {
    super(resources, unit);
    const { memory, shape } = resources;
    this.tileCols = Math.min(roundUp(matrix.cols, 4), WIDEST_TILE);
    this.tileRows = 4 * Math.floor(memory.bindingWords / this.tileCols / 4);
    for (let top = 0; top < matrix.rows; top += this.tileRows) {
      for (let left = 0; left < matrix.cols; left += this.tileCols) {
        const rows = Math.min(this.tileRows, matrix.rows - top);
        const cols = Math.min(this.tileCols, matrix.cols - left);
        const bands = Math.ceil(rows / 4);
        const quads = Math.ceil(cols / 4);
        const tile = { top, left, rows, cols, bands, quads, slice: memory.allocate('matrices', 16 * bands * quads) };
        this.tiles.push(tile);
        this.upload(resources, matrix, tile);
      }
    }
    const team = shape.packed ? undefined : shape.team(matrix.rows);
    const quads = team ? TRANSPOSED_SPAN : 2;
    const invocations = Math.ceil(this.tiles[0].quads / quads) * (team ? quads : 1);
    const ownBands = Math.min(
      Math.max(FEWEST_BANDS, (this.tiles[0].bands * invocations) / shape.parallelism),
      LONGEST_LINE,
    );
    this.strip = { team, quads, bands: Math.ceil(ownBands) * (team ? team / quads : 1) };
  }

  protected chunks(transposed: boolean): number {
    const last = this.tiles[this.tiles.length - 1];
    return this.firstChunk(last, transposed) + (transposed ? Math.ceil(last.bands / this.strip.bands) : 1);
  }

  protected launches(transposed: boolean, { condition, vector, out }: ProductOperands): Launch[] {
    const { resources, matrix, strip } = this;
    const stride = roundUp(transposed ? matrix.cols : matrix.rows, 4);
    return this.tiles.map((tile: Tile): Launch => {
      const { top, left, quads, bands } = tile;
      const work = 16 * bands * quads;
      const args = {
        condition,
        matrix: tile.slice,
        vector: subslice(vector, transposed ? top : left),
        out: subslice(out, this.firstChunk(tile, transposed) * stride + (transposed ? left : top)),
        quads,
        bands,
        bandsPerChunk: strip.bands,
        outQuads: stride / 4,
      };
      const launch = (name: ProductName, tasks: number, team?: number): Launch =>
        productLaunch(resources, name, { tasks, work, team }, args);
      const strips = Math.ceil(quads / strip.quads) * Math.ceil(bands / strip.bands);
      if (transposed) return launch(strip.team ? 'transposedTeam' : 'transposedSolo', strips, strip.team);
      const team = resources.shape.team(quads);
      const byTeams = resources.shape.packed ? quads > LONGEST_LINE : quads >= team / 4;
      return byTeams ? launch('multiplyTeam', bands, team) : launch('multiplySolo', bands);
    });
  }

  private firstChunk({ top, left }: Tile, transposed: boolean): number {
    return transposed
      ? (top / this.tileRows) * Math.ceil(this.tiles[0].bands / this.strip.bands)
      : left / this.tileCols;
  }

  private upload({ memory, shape }: Resources, { data, cols: width }: StoredDense, tile: Tile): void {
    const { top, left, rows, cols, quads, slice } = tile;
    const step = 4 * Math.ceil(UPLOAD_WORDS / (16 * quads));
    // These are the distances, within a band, between rows and between runs of four columns.
    const [rowStride, quadStride] = shape.packed ? [4, 16] : [4 * quads, 4];
    const { unit } = this;
    for (let first = 0; first < rows; first += step) {
      memory.uploads.add(subslice(slice, 4 * first * quads), (): Float32Array => {
        const count = Math.min(step, rows - first);
        const floats = memory.uploads.staging(4 * roundUp(count, 4) * quads);
        for (let i = 0; i < count; i++) {
          const source = (top + first + i) * width + left;
          const target = 16 * (i >> 2) * quads + (i & 3) * rowStride;
          for (let j = 0; j < cols; j++) floats[target + (j >> 2) * quadStride + (j & 3)] = data[source + j] / unit;
        }
        return floats;
      });
    }
  }
}
