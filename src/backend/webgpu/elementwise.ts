import entrywiseCode from '../../../shaders/fused/entrywise.wgsl?raw';
import type { EntrywiseStep } from '../entrywise.js';
import type { Condition, Scalar } from '../scalar.js';
import type { Entry, KernelWriter } from './kernel-writer.js';
import type { Slice } from './slice.js';
import { poolFor, scopeFor, type Trace } from './trace.js';
import type { Cell } from './value.js';

/** The entries that one invocation compares. */
const COMPARED = 256;

interface Operands {
  /** The length of the vectors. */
  readonly length: number;
  /** The number of entries to visit, if it is less than `length`. */
  readonly count?: number;
  readonly reads: readonly (Slice | undefined)[];
  readonly writes: Slice | readonly Slice[];
  /** The slices in which an invocation touches entries that are not its own. */
  readonly crosswise?: readonly Slice[];
  readonly scalars?: readonly Scalar[];
  /** This replaces the trace's condition. */
  readonly condition?: Condition;
}

/** Records code for each entry, under the trace's condition. `code` gets the scalars as WGSL. */
export function forEachEntry(
  trace: Trace,
  { length, count = length, reads, writes, crosswise, scalars = [], condition = trace.condition }: Operands,
  code: (entry: Entry, scalars: string[], writer: KernelWriter) => void,
): void {
  trace.add({
    scope: scopeFor(length),
    length,
    reads: reads.filter((slice: Slice | undefined): slice is Slice => slice !== undefined),
    writes: [writes].flat(),
    crosswise,
    values: [condition, ...scalars],
    emit(writer: KernelWriter): void {
      const names = scalars.map(writer.scalar, writer);
      writer.each(count, condition, (entry: Entry): void => code(entry, names, writer));
    },
  });
}

/** out = Σ factor·vector. A term whose factor is the number 0 is not read. */
export function combine(
  trace: Trace,
  out: Slice,
  factors: readonly Scalar[],
  vectors: readonly (Slice | undefined)[],
): void {
  const reads = vectors.map((vector: Slice | undefined, k: number): Slice | undefined =>
    factors[k] === 0 ? undefined : vector,
  );
  forEachEntry(
    trace,
    { length: out.length, reads, writes: out, scalars: factors },
    (entry: Entry, names: string[]): void => {
      const terms = reads.flatMap((vector: Slice | undefined, k: number): string[] =>
        vector ? [`${names[k]} * ${entry.read(vector)}`] : [],
      );
      entry.write(out, terms.join(' + ') || '0f');
    },
  );
}

/**
 * (a − b)·(c − d). Over a long vector each workgroup leaves a sum. One workgroup adds those up or, to save that
 * dispatch, every workgroup that needs the total does.
 */
export function dot(trace: Trace, a: Slice, b: Slice | undefined, c: Slice, d: Slice | undefined): Cell {
  const { groups, fewDispatches } = trace.resources.shape;
  const sumOf = (length: number, reads: Operands['reads'], term: (entry: Entry) => string): Cell => {
    const isShared = scopeFor(length) === 'grid';
    const slice = trace.temporaries.take('short', isShared ? groups : 1);
    const cell: Cell = { operator: 'stored', slice, inParts: isShared && fewDispatches };
    // A sum changes nothing, so it need not wait a dispatch for its condition.
    const early = cell.inParts ? { condition: true, crosswise: [slice] } : {};
    forEachEntry(trace, { length, reads, writes: slice, ...early }, (entry: Entry): void =>
      entry.sum(cell, term(entry)),
    );
    return isShared && !cell.inParts ? sumOf(groups, [slice], (entry: Entry): string => entry.read(slice)) : cell;
  };
  return sumOf(a.length, [a, b, c, d], (entry: Entry): string => {
    const difference = (u: Slice, v?: Slice): string => (v ? `(${entry.read(u)} - ${entry.read(v)})` : entry.read(u));
    return `${difference(a, b)} * ${difference(c, d)}`;
  });
}

/** Finds the greatest entry, with one dispatch for each factor of 256 in the length. */
export function greatest(trace: Trace, v: Slice): Cell {
  const length = Math.ceil(v.length / COMPARED);
  const out = trace.temporaries.take(poolFor(length), length);
  forEachEntry(
    trace,
    { length, reads: [v], writes: out, crosswise: [v, out] },
    (entry: Entry, _: string[], writer: KernelWriter): void => {
      entry.statement(`{
      var most = ${writer.at(v, 'i')};
      for (var k = i; k < ${writer.word(v.length)}; k += ${writer.word(length)}) { most = max(most, ${writer.at(v, 'k')}); }
      ${writer.at(out, 'i')} = most;
    }`);
    },
  );
  return length > 1 ? greatest(trace, out) : { operator: 'stored', slice: out };
}

/** Only the functions' names reach the code. Numbers go in the kernel's record. */
export function entrywise(
  trace: Trace,
  out: Slice,
  steps: readonly EntrywiseStep[],
  vectors: readonly Slice[],
  scalars: readonly Scalar[],
): void {
  forEachEntry(
    trace,
    { length: out.length, reads: vectors, writes: out, scalars },
    (entry: Entry, names: string[], writer: KernelWriter): void => {
      writer.libraries.set('entrywise', (): string => entrywiseCode);
      const values = [...vectors.map(entry.read), ...names];
      for (const { name, args } of steps)
        values.push(`of_${name}(${args.map((k: number): string => values[k]).join(', ')})`);
      entry.write(out, values[values.length - 1]);
    },
  );
}
