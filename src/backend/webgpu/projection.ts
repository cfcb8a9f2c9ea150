import probes from '../../../shaders/fused/probes.wgsl?raw';
import ball from '../../../shaders/fused/project-ball.wgsl?raw';
import l1Ball from '../../../shaders/fused/project-l1-ball.wgsl?raw';
import slice from '../../../shaders/fused/project-slice.wgsl?raw';
import termSlice from '../../../shaders/fused/project-term-slice.wgsl?raw';
import proximal from '../../../shaders/fused/proximal.wgsl?raw';
import region from '../../../shaders/fused/region.wgsl?raw';
import search from '../../../shaders/fused/search.wgsl?raw';
import searchGrid from '../../../shaders/fused/search-grid.wgsl?raw';
import surveyBall from '../../../shaders/fused/survey-ball.wgsl?raw';
import surveyThreshold from '../../../shaders/fused/survey-threshold.wgsl?raw';
import threshold from '../../../shaders/fused/threshold.wgsl?raw';
import type { Condition, Scalar } from '../scalar.js';
import type { Fusible } from './instruction.js';
import type { KernelWriter } from './kernel-writer.js';
import type { Slice } from './slice.js';
import { scopeFor, type Trace } from './trace.js';

/** Each kind of region has its code. A long one takes a survey, or else a number of passes over the whole grid. */
const KINDS = {
  slice: { code: [slice, threshold], survey: surveyThreshold, gridPasses: 5 },
  ball: { code: [ball], survey: surveyBall, gridPasses: 2 },
  l1Ball: { code: [l1Ball, threshold], survey: surveyThreshold, gridPasses: 7 },
  termSlice: { code: [termSlice], survey: '', gridPasses: 6 },
};

/** Whether a long region of this kind can be surveyed. */
export function hasSurvey(kind: RegionRun['kind']): boolean {
  return KINDS[kind].survey !== '';
}

/** Lets a kernel call the proximal maps of single coordinates. */
export function includeProximalMaps(writer: KernelWriter): void {
  writer.libraries.set('proximal', (): string => proximal);
}

/** Regions of one kind, side by side in a domain's table. A long one is alone, and is shared between workgroups. */
export interface RegionRun {
  readonly kind: keyof typeof KINDS;
  readonly first: number;
  readonly count: number;
  readonly long: boolean;
}

export interface Projection {
  readonly out: Slice;
  readonly step: Scalar;
  readonly lower: Slice;
  readonly upper: Slice;
  readonly table: Slice;
}

/** The words that shaders/fused/survey-threshold.wgsl keeps from one call to the next. They start as zeros. */
export const HISTORY_WORDS: number = 4;
/** The barriers of one more region cost a workgroup about as much as this many entries. */
const REGION_ENTRIES = 256;

/** Records the projection of `out`, in place, onto a run of regions. */
export function projectOnto(trace: Trace, { kind, first, count, long }: RegionRun, projection: Projection): void {
  const { out, step, lower, upper, table } = projection;
  const { condition } = trace;
  const { gridPasses } = KINDS[kind];
  const passWords = 16 + 4 * trace.resources.shape.groups;
  const passes = long ? trace.temporaries.take('short', (gridPasses + 1) * passWords) : table;
  const code = new RegionCode(kind, long ? searchGrid : '', projection, condition, { passes });

  function add(scope: Fusible['scope'], crosswise: Slice[], statement: (writer: KernelWriter) => string): void {
    const emit = (writer: KernelWriter): void => code.block(writer, statement(writer));
    const writes = [out, upper, table, passes];
    trace.add({ scope, length: out.length, reads: [lower], writes, values: [condition, step], crosswise, emit });
  }

  if (!long) {
    const scope = scopeFor(out.length + (count - 1) * REGION_ENTRIES);
    add(scope, scope === 'grid' ? [out, upper, table] : [], (writer: KernelWriter): string => {
      const [start, end] = [writer.word(first), writer.word(first + count)];
      return scope === 'grid'
        ? `project$(call, ${start} + group.x, ${end}, GROUPS, member);`
        : `project$(call, select(${end}, ${start}, group.x == 0u), ${end}, 1u, member);`;
    });
    return;
  }
  const own = (writer: KernelWriter): string => `let region = region$(call, ${writer.word(first)});`;
  const at = (writer: KernelWriter, pass: number): string => writer.word(passes.offset + pass * passWords);
  for (let pass = 0; pass < gridPasses; pass++) {
    add('grid', [passes], (writer: KernelWriter): string => {
      const soFar = pass === 0 ? 'start$(region)' : `resume$(region, ${at(writer, pass - 1)}, member)`;
      return `${own(writer)} grid_pass$(region, ${soFar}, ${at(writer, pass)}, group.x, member);`;
    });
  }
  add('team', [], (writer: KernelWriter): string => {
    return `${own(writer)} finish$(region, ${at(writer, gridPasses - 1)}, ${at(writer, gridPasses)}, member);`;
  });
  add('grid', [], (writer: KernelWriter): string => {
    const found = `saved_search$(${at(writer, gridPasses)})`;
    return `${own(writer)} apply$(region, ${found}, first_entry(region, invocation, stride), stride);`;
  });
}

/**
 * Records a survey of a long region, and returns a function that records the rest of the projection. The two take a
 * dispatch each, which they share with their neighbours. Should the survey not settle the search, the first workgroup
 * does all the work of the second dispatch, since only within a workgroup can one pass wait for another.
 */
export function surveyRegion(
  trace: Trace,
  { kind, first }: RegionRun,
  projection: Projection,
  history: Slice,
): () => void {
  const { out, step, lower, upper, table } = projection;
  const { condition, temporaries, resources } = trace;
  const readings = resources.shape.groups * (kind === 'ball' ? 1 : resources.shape.team(out.length));
  const passes = temporaries.take('long', 4 * (1 + readings));
  const code = new RegionCode(kind, KINDS[kind].survey, projection, condition, { passes, history });
  const common = {
    scope: 'grid',
    length: out.length,
    values: [condition, step],
    crosswise: [passes, history],
  } as const;
  const workspace = kind === 'l1Ball' ? [upper] : [];
  const own = (writer: KernelWriter): string =>
    `var region = region$(call, ${writer.word(first)}); region.n *= u32(working);`;
  const places = (writer: KernelWriter): string =>
    `${writer.offset(history)}, ${writer.offset(passes)}, group.x, member`;
  trace.add({
    ...common,
    reads: [out, lower, upper, table, history],
    writes: [passes, ...workspace],
    emit(writer: KernelWriter): void {
      if (kind !== 'ball') writer.libraries.set('probes', (): string => probes);
      code.block(writer, `${own(writer)} survey$(region, ${places(writer)}, stride);`);
    },
  });
  let concluded = '';
  return (): void =>
    trace.add({
      ...common,
      reads: [lower, upper, table, passes],
      writes: [out, history, ...workspace],
      prepare(writer: KernelWriter): string[] {
        if (kind !== 'ball') writer.libraries.set('probes', (): string => probes);
        const surveyed = `region$(${code.call(writer)}, ${writer.word(first)})`;
        concluded = writer.constant(code.named(writer, `conclude$(${surveyed}, ${writer.offset(passes)}, member)`));
        return kind === 'ball' ? [] : [`${concluded}.stage != DONE`];
      },
      emit(writer: KernelWriter): void {
        const found = `settle$(region, ${concluded}, ${places(writer)})`;
        code.block(writer, `${own(writer)} apply$(region, ${found}, first_entry(region, invocation, stride), stride);`);
      },
    });
}

/** The WGSL of one projection. A kernel holds a copy of the functions for each kind of region and choice of pages. */
class RegionCode {
  constructor(
    private readonly kind: RegionRun['kind'],
    /** The code that shares a long region between workgroups. */
    private readonly sharing: string,
    private readonly projection: Projection,
    private readonly condition: Condition,
    private readonly buffers: Readonly<Record<string, Slice>>,
  ) {}

  /** Replaces each closing $ in the text, so that it picks this projection's copy of a function. */
  named(writer: KernelWriter, text: string): string {
    const { out, lower, upper, table } = this.projection;
    const buffers = { out, lower, upper, table, ...this.buffers };
    const pages = Object.values(buffers).map(writer.page, writer);
    const suffix = `_${this.kind}_${Number(this.sharing !== '')}_${pages.join('_')}`;
    const replaced = (code: string): string =>
      code.replace(/\$(\w*)/g, (_: string, name: string): string =>
        name ? pages[Object.keys(buffers).indexOf(name)] : suffix,
      );
    writer.libraries.set('region', (): string => region);
    if (this.kind === 'termSlice') includeProximalMaps(writer);
    writer.libraries.set(suffix, (): string => replaced([...KINDS[this.kind].code, search, this.sharing].join('\n')));
    return replaced(text);
  }

  call(writer: KernelWriter): string {
    const { out, step, lower, upper, table } = this.projection;
    const offsets = [out, lower, upper, table].map(writer.offset, writer).join(', ');
    return `Call(${offsets}, ${writer.scalar(step)}, ${writer.scalar(this.condition)} != 0.0)`;
  }

  /** Writes statements in which `call` is this projection. */
  block(writer: KernelWriter, statements: string): void {
    writer.statement(this.named(writer, `{ let call = ${this.call(writer)}; ${statements} }`));
  }
}
