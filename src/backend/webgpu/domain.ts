import { absolute, norm, sum } from '../cpu/vectors.js';
import { LONGEST_SHORT_VECTOR } from '../limits.js';
import { type Bound, expand, type Region } from '../region.js';
import type { Scalar } from '../scalar.js';
import { hasWeights, type SeparableTerm } from '../term.js';
import type { Domain } from '../types.js';
import { forEachEntry } from './elementwise.js';
import type { Entry, KernelWriter } from './kernel-writer.js';
import {
  HISTORY_WORDS,
  hasSurvey,
  includeProximalMaps,
  projectOnto,
  type RegionRun,
  surveyRegion,
} from './projection.js';
import { finite, HUGE, type Slice } from './slice.js';
import type { Trace } from './trace.js';

/** A domain allocates and fills its vectors through this part of the back end. */
export interface Storage {
  vector(length: number): Slice;
  writeFloats(out: Slice, floats: Float32Array): void;
}

interface Bounds {
  readonly lower: Slice;
  readonly upper: Slice;
}

/** The words of a region's entry in the table that shaders/fused/search.wgsl reads. */
const ENTRY_WORDS = 8;
/** At most this many regions are spread over the grid. With more, one workgroup for each keeps a GPU busy. */
const MOST_SHARED_REGIONS = 8;

/** A set on the device. Boxes are one elementwise clamp; the other regions are listed in a table and searched. */
export class GpuDomain implements Domain {
  /** Each recorded survey has its own history, since a method projects points of several kinds onto one set. */
  readonly histories: Slice[] = [];
  /** The linear part of the term, which joins the gradient in a step. */
  readonly slopes: Slice | undefined;
  private readonly boxes: Bounds | undefined;
  /** The term's weights in the boxes, and 0 elsewhere. */
  private readonly boxWeights: Slice | undefined;
  /** `lower` doubles as the balls' centres, and as the weights of a slice with a term. */
  private readonly searched: (Bounds & { readonly table: Slice }) | undefined;
  /** The indices of the regions that are not boxes, in the order of the table. */
  private readonly order: number[] = [];
  private readonly runs: RegionRun[] = [];

  constructor(
    private readonly storage: Storage,
    regions: readonly Region[],
    private readonly term?: SeparableTerm,
  ) {
    const uploaded = (values: Float64Array): Slice => {
      const vector = storage.vector(values.length);
      storage.writeFloats(vector, Float32Array.from(values, finite));
      return vector;
    };
    this.slopes = term?.slopes.some(Boolean) ? uploaded(term.slopes) : undefined;
    const inBoxes = term?.weights.slice();
    for (const region of regions) if (!isBox(region)) inBoxes?.fill(0, region.start, region.start + region.length);
    this.boxWeights = inBoxes?.some(Boolean) ? uploaded(inBoxes) : undefined;
    const kinds = regions.map((region: Region): string => (this.weightsOf(region) ? 'termSlice' : region.kind));
    const others = regions.filter((region: Region): boolean => region.kind !== 'box');
    const boundsFor = (some: readonly Region[]): Bounds | undefined => {
      const end = some.reduce((most: number, { start, length }: Region): number => Math.max(most, start + length), 0);
      return end > 0 ? { lower: storage.vector(end), upper: storage.vector(end) } : undefined;
    };
    this.boxes = boundsFor(regions.filter(isBox));
    const bounds = boundsFor(others);
    this.searched = bounds && { ...bounds, table: storage.vector(ENTRY_WORDS * others.length) };
    const longest = Math.max(LONGEST_SHORT_VECTOR, (bounds?.lower.length ?? 0) / MOST_SHARED_REGIONS);
    for (const kind of ['slice', 'ball', 'l1Ball', 'termSlice'] as const) {
      const ofKind = [...regions.keys()].filter((k: number): boolean => kinds[k] === kind);
      const isLong = (k: number): boolean => regions[k].length > longest;
      const short = ofKind.filter((k: number): boolean => !isLong(k));
      for (const run of [short, ...ofKind.filter(isLong).map((k: number): number[] => [k])]) {
        if (run.length > 0) this.runs.push({ kind, first: this.order.length, count: run.length, long: run !== short });
        for (const k of run) this.order.push(k);
      }
    }
    this.update(regions);
  }

  update(regions: readonly Region[]): void {
    const { storage, boxes, searched } = this;
    if (boxes) this.writeBounds(boxes, regions.filter(isBox));
    if (!searched) return;
    const listed = this.order.map((k: number): Region => regions[k]);
    const table = new Float32Array(searched.table.length);
    for (const [k, region] of listed.entries()) table.set(entryOf(region).map(finite), ENTRY_WORDS * k);
    this.writeBounds(searched, listed);
    storage.writeFloats(searched.table, table);
  }

  /** Records out = Π(out), after a gradient step of this size. */
  project(trace: Trace, out: Slice, step: Scalar): void {
    const { boxes, boxWeights, searched } = this;
    if (boxes) {
      const { lower, upper } = boxes;
      const operands = {
        length: out.length,
        count: lower.length,
        reads: [lower, upper, boxWeights],
        writes: out,
        scalars: boxWeights && [step],
      };
      forEachEntry(trace, operands, (entry: Entry, [size]: string[], writer: KernelWriter): void => {
        if (boxWeights) includeProximalMaps(writer);
        const free = boxWeights
          ? `proximal(${entry.read(out)}, ${size} * ${entry.read(boxWeights)}).x`
          : entry.read(out);
        entry.write(out, `clamp(${free}, ${entry.read(lower)}, ${entry.read(upper)})`);
      });
    }
    if (!searched) return;
    const projection = { ...searched, out, step };
    const isSurveyed = ({ kind, long }: RegionRun): boolean =>
      long && hasSurvey(kind) && trace.resources.shape.fewDispatches;
    // All surveys come first, so that they share a dispatch.
    const conclusions = this.runs
      .filter(isSurveyed)
      .map((run: RegionRun): (() => void) => surveyRegion(trace, run, projection, this.newHistory()));
    for (const run of this.runs) if (!isSurveyed(run)) projectOnto(trace, run, projection);
    for (const conclude of conclusions) conclude();
  }

  /** The term's weights in a slice, if it has any there. */
  private weightsOf(region: Region): Float64Array | undefined {
    const { term } = this;
    if (!term || region.kind !== 'slice' || !hasWeights(term, region)) return undefined;
    return term.weights.subarray(region.start, region.start + region.length);
  }

  private newHistory(): Slice {
    const history = this.storage.vector(HISTORY_WORDS);
    this.storage.writeFloats(history, new Float32Array(HISTORY_WORDS));
    this.histories.push(history);
    return history;
  }

  private writeBounds(bounds: Bounds, regions: readonly Region[]): void {
    const lower = new Float32Array(bounds.lower.length).fill(-HUGE);
    const upper = new Float32Array(lower.length).fill(HUGE);
    for (const region of regions) {
      store(lower, region, 'center' in region ? region.center : (this.weightsOf(region) ?? region.lower));
      if ('upper' in region) store(upper, region, region.upper);
    }
    this.storage.writeFloats(bounds.lower, lower);
    this.storage.writeFloats(bounds.upper, upper);
  }
}

const isBox = (region: Region): boolean => region.kind === 'box';

function store(target: Float32Array, { start, length }: Region, bound: Bound): void {
  if (typeof bound === 'number') target.fill(finite(bound), start, start + length);
  else for (let i = 0; i < length; i++) target[start + i] = finite(bound[i]);
}

/** Returns a region's row of the table: its start, length, total, radius, slack and pull. */
function entryOf(region: Region): number[] {
  const { start, length } = region;
  if (region.kind === 'box') return [];
  if (region.kind === 'slice') return [start, length, region.total];
  const { radius, pull } = region;
  const center = expand(region.center, length);
  if (region.kind === 'l1Ball') return [start, length, radius - sum(absolute(center)), 0, 0, pull];
  return [start, length, 0, radius, radius > 0 ? 1 - (norm(center) / radius) ** 2 : 1, pull];
}
