import { levelsOf, type Treeplex } from '../../backend/treeplex.js';
import { complete, type Task } from '../../base/task.js';
import { assembleSparse, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { bothOf, type Pair, type Point, type Side } from '../../model/point.js';
import type { SequencePayoffs } from './leaves.js';
import type { SequenceGame } from './walk.js';

/** One player's choices that are still free. Coordinate i of the whole plan is weights[i] times coordinate places[i] of theirs. */
export interface FreeChoices extends Treeplex {
  readonly places: Uint32Array;
  readonly weights: Float64Array;
}

/** The game that is left to solve once some information sets are locked. A locked set acts as a move by chance. */
export interface FreeGame extends SequencePayoffs {
  readonly choices: Pair<FreeChoices>;
}

export function freeGame(form: SequenceGame, locks: Point): FreeGame {
  const choices = bothOf((side: Side): FreeChoices => freeChoices(form.decisions[side], locks[side]));
  const { matrix, offset, shared, range } = form;
  const [{ x, y }, rows, cols] = [choices, countOf(choices.y), countOf(choices.x)];
  if (rows === matrix.rows && cols === matrix.cols) return { matrix, offset, shared, range, choices };
  let unavoidable = 0;
  function entries(visit: Visit): Task<void> {
    unavoidable = 0;
    return forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => {
      const entry = y.weights[i] * x.weights[j] * value;
      if (y.places[i] === 0 && x.places[j] === 0) unavoidable += entry;
      else if (entry !== 0) visit(y.places[i], x.places[j], entry);
    });
  }
  const free = complete(assembleSparse(rows, cols, entries));
  return { matrix: free, offset: offset + unavoidable, shared, range, choices };
}

/** The free plan of a behaviour that has no open set. */
export function freePlan(
  whole: Treeplex,
  { starts, places }: FreeChoices,
  locks: Float64Array,
  behaviour: Float64Array,
): Float64Array {
  const plan = new Float64Array(starts[starts.length - 1]).fill(1, 0, 1);
  for (let k = 1; k < whole.parents.length; k++) {
    if (!Number.isNaN(locks[whole.starts[k]])) continue;
    for (let i = whole.starts[k]; i < whole.starts[k + 1]; i++)
      plan[places[i]] = plan[places[whole.parents[k]]] * behaviour[i];
  }
  return plan;
}

function countOf({ starts }: Treeplex): number {
  return starts[starts.length - 1];
}

function freeChoices(whole: Treeplex, locks: Float64Array): FreeChoices {
  const isFree = (k: number): boolean => k === 0 || Number.isNaN(locks[whole.starts[k]]);
  // Each coordinate first takes the place of the last free choice on its way, which is itself if its set is free.
  const lastFree = new Uint32Array(locks.length);
  const weights = new Float64Array(locks.length).fill(1);
  for (let k = 1; k < whole.parents.length; k++) {
    const parent = whole.parents[k];
    for (let i = whole.starts[k]; i < whole.starts[k + 1]; i++) {
      lastFree[i] = isFree(k) ? i : lastFree[parent];
      weights[i] = weights[parent] * (isFree(k) ? 1 : locks[i]);
    }
  }
  const above = whole.parents.map((parent: number): number => (parent < 0 ? -1 : lastFree[parent]));
  const levels = levelsOf({ starts: whole.starts, parents: above });
  const order = [...levels.keys()].filter(isFree).sort((a: number, b: number): number => levels[a] - levels[b]);
  const [starts, parents, moved] = [
    new Uint32Array(order.length + 1),
    new Int32Array(order.length),
    new Uint32Array(locks.length),
  ];
  for (const [k, old] of order.entries()) {
    const size = whole.starts[old + 1] - whole.starts[old];
    starts[k + 1] = starts[k] + size;
    parents[k] = k === 0 ? -1 : moved[above[old]];
    for (let a = 0; a < size; a++) moved[whole.starts[old] + a] = starts[k] + a;
  }
  return { starts, parents, places: lastFree.map((i: number): number => moved[i]), weights };
}
