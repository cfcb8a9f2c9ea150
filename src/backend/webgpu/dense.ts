import type { StoredDense } from '../matrix.js';
import { type Blocks, type Split, splitProduct } from './dense-split.js';
import type { Launch, Resources } from './launch.js';
import { type ProductOperands, productLaunch, SplitMatrix, type SumsLayout } from './product.js';
import { roundUp, type Slice, subslice } from './slice.js';

/** A rectangle of the matrix that fits one binding, laid out as shaders/lib/dense.wgsl says. */
interface Tile extends Blocks {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
  readonly slice: Slice;
}

/** A matrix is converted in pieces of this size, which are still in the processor's cache when they are sent. */
const UPLOAD_WORDS = 2 ** 18;
/** This limit keeps loops short, and keeps the chunks of a transposed product within one binding. */
const WIDEST_TILE = 2 ** 20;

export class GpuDense extends SplitMatrix {
  private readonly tiles: Tile[] = [];
  private readonly tileRows: number;
  private readonly tileCols: number;

  constructor(
    resources: Resources,
    private readonly matrix: StoredDense,
    unit: number,
  ) {
    super(resources, unit);
    const { memory } = resources;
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
        this.upload(tile);
      }
    }
  }

  protected layout(transposed: boolean): SumsLayout {
    const last = this.tiles[this.tiles.length - 1];
    return { chunks: this.firstChunk(last, transposed) + this.chunksOf(last, transposed) };
  }

  protected launches(transposed: boolean, { condition, vector, out }: ProductOperands): Launch[] {
    const { resources, matrix } = this;
    const stride = roundUp(transposed ? matrix.cols : matrix.rows, 4);
    const { kernel, team, perStrip, perChunk, span } = this.split(transposed);
    return this.tiles.map((tile: Tile): Launch => {
      const { top, left, quads, bands } = tile;
      const args = {
        condition,
        matrix: tile.slice,
        vector: subslice(vector, transposed ? top : left),
        out: subslice(out, this.firstChunk(tile, transposed) * stride + (transposed ? left : top)),
        quads,
        bands,
        perChunk,
        span,
        outQuads: stride / 4,
      };
      const tasks = Math.ceil((transposed ? quads : bands) / perStrip) * this.chunksOf(tile, transposed);
      return productLaunch(resources, kernel, { tasks, work: 16 * bands * quads, team }, args);
    });
  }

  /** All tiles are cut like the first, so that their chunks line up. */
  private split(transposed: boolean): Split {
    return splitProduct(this.resources.shape, this.tiles[0], transposed);
  }

  private chunksOf({ bands, quads }: Tile, transposed: boolean): number {
    return Math.ceil((transposed ? bands : quads) / this.split(transposed).perChunk);
  }

  private firstChunk({ top, left }: Tile, transposed: boolean): number {
    return (transposed ? top / this.tileRows : left / this.tileCols) * this.chunksOf(this.tiles[0], transposed);
  }

  /** Scales, converts and lays out a tile in one pass over its entries. */
  private upload({ top, left, rows, cols, bands, quads, slice }: Tile): void {
    const { memory, shape } = this.resources;
    const { data, cols: width } = this.matrix;
    const step = 4 * Math.ceil(UPLOAD_WORDS / (16 * quads));
    for (let first = 0; first < 4 * bands; first += step) {
      memory.uploads.add(subslice(slice, 4 * first * quads), (): Float32Array => {
        const count = Math.min(step, 4 * bands - first);
        const floats = memory.uploads.staging(4 * count * quads);
        for (let i = 0; i < count; i++) {
          const line = first + i;
          const row = shape.coalesced ? 4 * (line % bands) + Math.floor(line / bands) : line;
          const target = shape.coalesced ? 4 * i * quads : 16 * (i >> 2) * quads + 4 * (i & 3);
          const source = (top + row) * width + left;
          const end = row < rows ? source + cols : source;
          narrowRow(floats, target, shape.coalesced ? 4 : 16, quads, data, source, end, 1 / this.unit);
        }
        return floats;
      });
    }
  }
}

/** Writes factor·data[source…end), and then zeros, as `quads` runs of four numbers that start `stride` apart. */
function narrowRow(
  floats: Float32Array,
  target: number,
  stride: number,
  quads: number,
  data: Float64Array,
  source: number,
  end: number,
  factor: number,
): void {
  let at = target;
  let k = source;
  for (; k + 4 <= end; k += 4, at += stride) {
    floats[at] = factor * data[k];
    floats[at + 1] = factor * data[k + 1];
    floats[at + 2] = factor * data[k + 2];
    floats[at + 3] = factor * data[k + 3];
  }
  for (; k < source + 4 * quads; k += 4, at += stride) {
    for (let j = 0; j < 4; j++) floats[at + j] = k + j < end ? factor * data[k + j] : 0;
  }
}
