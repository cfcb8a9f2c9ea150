import { cached } from '../../base/cached.js';
import type { Fusible, Instruction } from './instruction.js';
import { KernelWriter } from './kernel-writer.js';
import type { Launch, Resources, Target } from './launch.js';
import { LONGEST_SHORT_VECTOR } from './shape.js';
import type { Page, Slice } from './slice.js';
import { sourcesOf } from './value.js';

/** Phase p holds instructions of the scope SCOPES[p mod 3]. */
const SCOPES: readonly Instruction['scope'][] = ['standalone', 'grid', 'team'];
/** A kernel binds at most this many pages. With the table of operations, that is the default limit of 8 buffers. */
const MOST_PAGES = 7;
/** This limit keeps a kernel's record below the 1,023 members that WGSL allows in a struct. */
const MOST_INSTRUCTIONS = 64;
/** An entry of a vector operation costs about this many multiply-adds. */
const ENTRY_WORK = 4;

interface Placed<Kind extends Instruction = Instruction> {
  readonly instruction: Kind;
  /** All the slices that the instruction reads or writes, those of its scalars included. */
  readonly slices: readonly Slice[];
}

/** Turns instructions into launches with the same effect, in as few dispatches as their dependences allow. */
export function fuse(instructions: readonly Instruction[], resources: Resources): Launch[] {
  return phasesOf(instructions).flatMap((phase: Placed[], p: number): Launch[] =>
    SCOPES[p % 3] === 'standalone'
      ? byTarget(phase)
      : withinLimits(phase as Placed<Fusible>[]).map((run: Fusible[]): Launch => generate(run, resources)),
  );
}

/**
 * Puts each instruction in the earliest phase of its scope. It may share the phase of one that it depends on if each
 * invocation keeps to its own entries in both; an access that does not counts as half a phase later.
 */
function phasesOf(instructions: readonly Instruction[]): Placed[][] {
  const phases: Placed[][] = [];
  const lastWrite = new Map<Slice, number>();
  const lastAccess = new Map<Slice, number>();
  for (const instruction of instructions) {
    const { scope, writes } = instruction;
    const fusible = instruction.scope === 'standalone' ? undefined : instruction;
    const slices = [...writes, ...instruction.reads, ...sourcesOf(fusible?.values ?? [])];
    const lag = (slice: Slice): number => (!fusible || fusible.crosswise?.includes(slice) ? 1 / 2 : 0);
    let p = 0;
    for (const slice of slices) {
      const after = (writes.includes(slice) ? lastAccess : lastWrite).get(slice);
      if (after !== undefined) p = Math.max(p, Math.ceil(after + lag(slice)));
    }
    while (SCOPES[p % 3] !== scope) p++;
    for (const slice of slices) lastAccess.set(slice, Math.max(lastAccess.get(slice) ?? 0, p + lag(slice)));
    for (const slice of writes) lastWrite.set(slice, p + lag(slice));
    phases[p] ??= [];
    phases[p].push({ instruction, slices });
  }
  return phases;
}

function byTarget(phase: readonly Placed[]): Launch[] {
  const groups = new Map<Target, Launch[]>();
  for (const { instruction } of phase) {
    for (const launch of 'launches' in instruction ? instruction.launches : []) {
      const group = cached(groups, launch.target, (): Launch[] => []);
      group.push(group.length > 0 ? { ...launch, independent: true } : launch);
    }
  }
  return [...groups.values()].flat();
}

function withinLimits(phase: readonly Placed<Fusible>[]): Fusible[][] {
  const runs: Fusible[][] = [[]];
  let pages = new Set<Page>();
  for (const { instruction, slices } of phase) {
    const own = slices.map((slice: Slice): Page => slice.page);
    for (const page of own) pages.add(page);
    if (pages.size > MOST_PAGES || runs[runs.length - 1].length === MOST_INSTRUCTIONS) {
      runs.push([]);
      pages = new Set(own);
    }
    runs[runs.length - 1].push(instruction);
  }
  return runs;
}

function generate(run: readonly Fusible[], { shape, kernels, targets }: Resources): Launch {
  const { scope } = run[0];
  const writer = new KernelWriter(scope);
  let longest = 0;
  let work = 0;
  for (const instruction of run) {
    instruction.emit(writer);
    longest = Math.max(longest, instruction.length);
    work += ENTRY_WORK * instruction.length;
  }
  const libraries = (): string[] => Array.from(writer.libraries.values(), (text: () => string): string => text());
  const team = shape.team(scope === 'grid' ? LONGEST_SHORT_VECTOR : longest);
  const kernel = kernels.fused(writer.finish(), team, libraries);
  const target = targets.of(kernel, writer.pages);
  return { target, record: Uint32Array.from(writer.record), workgroups: scope === 'grid' ? shape.groups : 1, work };
}
