import { cached } from '../../base/cached.js';
import { generateModule, type Run } from './fused-module.js';
import type { Fusible, Instruction } from './instruction.js';
import type { Launch, Resources, Target } from './launch.js';
import type { Page, Slice } from './slice.js';
import { type Cell, cellsOf } from './value.js';

type Scope = Instruction['scope'];
type Copies = ReadonlyMap<Slice, Slice>;

/** Phases take turns at holding these scopes. Where a team shares a phase with a grid, it is the first workgroup. */
const SEPARATE_SCOPES: readonly Scope[][] = [['standalone'], ['grid'], ['team']];
const SHARED_SCOPES: readonly Scope[][] = [['standalone'], ['grid', 'team']];
/** With shared scopes, this is the first phase of fusible instructions. It makes the copies of the variables. */
const COPYING_PHASE = 1;
/** A kernel binds at most this many pages. With the table of operations, that is the default limit of 8 buffers. */
const MOST_PAGES = 7;
/** This limit keeps a kernel's record below the 1,023 members that WGSL allows in a struct. */
const MOST_INSTRUCTIONS = 64;

interface Placed<Kind extends Instruction = Instruction> {
  readonly instruction: Kind;
  /** All the slices that the instruction may read or write, those of its scalars included. */
  readonly slices: readonly Slice[];
}

/** The latest phase to touch a slice. `scope` is set if all that did so kept to their own entries in that scope. */
interface Access {
  readonly phase: number;
  readonly scope: Scope | undefined;
}

/**
 * Turns instructions into launches with the same effect, in as few dispatches as their dependences allow. The variables
 * in `copies` are read from their copies once those are made, so that reading one need not precede writing it.
 */
export function fuse(instructions: readonly Instruction[], resources: Resources, copies: Copies): Launch[] {
  const { fewDispatches } = resources.shape;
  const steps = phasesOf(instructions, fewDispatches ? SHARED_SCOPES : SEPARATE_SCOPES, copies).flatMap(
    (phase: Placed[], p: number): (Launch | Run)[] =>
      phase[0].instruction.scope === 'standalone'
        ? byTarget(phase)
        : withinLimits(phase as Placed<Fusible>[], p > COPYING_PHASE ? copies : undefined),
  );
  const runs = steps.filter((step: Launch | Run): step is Run => 'instructions' in step);
  const modules = fewDispatches ? sharingPages(runs) : runs.map((run: Run): Run[] => [run]);
  const generated = modules.flatMap((module: Run[]): Launch[] => generateModule(module, resources));
  let next = 0;
  return steps.map((step: Launch | Run): Launch => ('instructions' in step ? generated[next++] : step));
}

/**
 * Puts each instruction in the earliest phase of its scope. It may share the phase of one that it depends on if they
 * have the same scope, and each invocation keeps to its own entries in both.
 */
function phasesOf(instructions: readonly Instruction[], turns: readonly Scope[][], copies: Copies): Placed[][] {
  const phases: Placed[][] = [];
  const lastWrite = new Map<Slice, Access>();
  const lastAccess = new Map<Slice, Access>();
  for (const instruction of instructions) {
    const { scope, reads, writes } = instruction;
    const fusible = instruction.scope === 'standalone' ? undefined : instruction;
    const sources = cellsOf(fusible?.values ?? []).map(({ slice }: Cell): Slice => slice);
    const ordered = [...writes, ...reads, ...sources.filter((slice: Slice): boolean => !copies.has(slice))];
    const scopeIn = (slice: Slice): Access['scope'] =>
      !fusible || fusible.crosswise?.includes(slice) ? undefined : scope;
    let phase = 0;
    for (const slice of ordered) {
      const after = (writes.includes(slice) ? lastAccess : lastWrite).get(slice);
      if (after) phase = Math.max(phase, after.phase + Number(!after.scope || after.scope !== scopeIn(slice)));
    }
    while (!turns[phase % turns.length].includes(scope)) phase++;
    for (const slice of ordered) lastAccess.set(slice, later(lastAccess.get(slice), { phase, scope: scopeIn(slice) }));
    for (const slice of writes) lastWrite.set(slice, { phase, scope: scopeIn(slice) });
    const copied = sources.flatMap((slice: Slice): Slice | Slice[] => copies.get(slice) ?? []);
    phases[phase] ??= [];
    phases[phase].push({ instruction, slices: [...writes, ...reads, ...sources, ...copied] });
  }
  return phases;
}

function later(a: Access | undefined, b: Access): Access {
  if (!a || a.phase < b.phase) return b;
  return a.phase > b.phase || a.scope === b.scope ? a : { phase: a.phase, scope: undefined };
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

function withinLimits(phase: readonly Placed<Fusible>[], copies: Copies | undefined): Run[] {
  const pagesOf = ({ slices }: Placed): Page[] => slices.map((slice: Slice): Page => slice.page);
  return cutByPages(phase, pagesOf, MOST_INSTRUCTIONS).map(
    (run: Placed<Fusible>[]): Run => ({
      instructions: run.map(({ instruction }: Placed<Fusible>): Fusible => instruction),
      pages: new Set(run.flatMap(pagesOf)),
      copies,
    }),
  );
}

function sharingPages(runs: readonly Run[]): Run[][] {
  return cutByPages(runs, ({ pages }: Run): Iterable<Page> => pages, Infinity);
}

/** Cuts a list into stretches of at most `most` items, whose pages one kernel can bind. */
function cutByPages<Item>(items: readonly Item[], pagesOf: (item: Item) => Iterable<Page>, most: number): Item[][] {
  const stretches: Item[][] = [];
  let pages = new Set<Page>();
  for (const item of items) {
    const own = pagesOf(item);
    for (const page of own) pages.add(page);
    if (stretches.length === 0 || pages.size > MOST_PAGES || stretches[stretches.length - 1].length === most) {
      stretches.push([]);
      pages = new Set(own);
    }
    stretches[stretches.length - 1].push(item);
  }
  return stretches;
}
