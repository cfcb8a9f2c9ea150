// A behaviour gives each of a player's coordinates the probability of that action at its information set. NaN leaves a set open.
import type { Treeplex } from '../../backend/treeplex.js';
import { InputError } from '../../base/errors.js';
import { describe, quoted } from '../../input/checks.js';
import type { Pair, Point, Side } from '../../model/point.js';
import type { Decisions } from './decisions.js';
import type { Strategy } from './nodes.js';

/** An information set's probabilities may sum to within this of 1, which allows for a program that works in f32. */
const ROUNDING = 1e-6;

/** Player 1 is y, and comes first in a list of strategies. */
export const PLAYERS: readonly Side[] = ['y', 'x'];

/** Sets a property. Plain assignment would lose one that is named __proto__. */
function put<Value>(record: Record<string, Value>, name: string, value: Value): void {
  if (name !== '__proto__') record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Gives each information set's name a value, from its simplex. */
export function bySet<Value>(
  { names, simplices }: Decisions,
  valueAt: (k: number, set: number) => Value,
): Record<string, Value> {
  const record: Record<string, Value> = {};
  for (let set = 0; set < names.length; set++) put(record, names[set], valueAt(simplices[set], set));
  return record;
}

/** Names a number for each coordinate by its information set and action. */
export function byAction(decisions: Decisions, numbers: Float64Array): Strategy {
  const { starts, actions } = decisions;
  return bySet(decisions, (k: number, set: number): Record<string, number> => {
    const choices: Record<string, number> = {};
    for (const [a, action] of actions[set].entries()) put(choices, action, numbers[starts[k] + a]);
    return choices;
  });
}

export function openBehaviour({ starts }: Treeplex): Float64Array {
  return new Float64Array(starts[starts.length - 1]).fill(NaN).fill(1, 0, 1);
}

/** The first behaviour where it is not open, and elsewhere the second. */
export function overlaid(first: Float64Array, second: Float64Array): Float64Array {
  return first.map((probability: number, i: number): number => (Number.isNaN(probability) ? second[i] : probability));
}

/** A plan's behaviour, which is open at the sets that it never reaches. */
export function behaviourOf({ starts }: Treeplex, plan: Float64Array): Float64Array {
  const behaviour = new Float64Array(plan.length);
  for (let k = 0; k + 1 < starts.length; k++) {
    let total = 0;
    for (let i = starts[k]; i < starts[k + 1]; i++) total += plan[i];
    for (let i = starts[k]; i < starts[k + 1]; i++) behaviour[i] = plan[i] / total;
  }
  return behaviour;
}

/** Gives the open sets equal probabilities. */
export function evened({ starts }: Treeplex, behaviour: Float64Array): Float64Array {
  const even = behaviour.slice();
  for (let k = 0; k + 1 < starts.length; k++)
    if (Number.isNaN(even[starts[k]])) even.fill(1 / (starts[k + 1] - starts[k]), starts[k], starts[k + 1]);
  return even;
}

/** The plan of a behaviour with no open set. `weightOf` may change each probability first. */
export function planOf(
  { starts, parents }: Treeplex,
  behaviour: Float64Array,
  weightOf = (probability: number): number => probability,
): Float64Array {
  const plan = new Float64Array(behaviour.length).fill(1, 0, 1);
  for (let k = 1; k < parents.length; k++)
    for (let i = starts[k]; i < starts[k + 1]; i++) plan[i] = plan[parents[k]] * weightOf(behaviour[i]);
  return plan;
}

/** Reads both players' strategies. They may omit actions that they never take, and any set, which is then open. */
export function readBehaviours(decisions: Pair<Decisions>, strategies: unknown, name: string): Point {
  if (!Array.isArray(strategies) || strategies.length !== 2)
    throw new InputError(`${name} is ${describe(strategies)}. Give two: player 1's and player 2's.`);
  const y = readBehaviour(decisions.y, strategies[0], `${name}[0]`);
  return { x: readBehaviour(decisions.x, strategies[1], `${name}[1]`), y };
}

/** @throws InputError if a set is open that the player's own choices can lead to. */
export function checkComplete(
  decisions: Decisions,
  side: Side,
  behaviour: Float64Array,
  isReached: (k: number) => boolean,
): void {
  const { starts, names, simplices } = decisions;
  const set = simplices.findIndex((k: number): boolean => Number.isNaN(behaviour[starts[k]]) && isReached(k));
  if (set >= 0) throw notProbabilities(`strategies[${PLAYERS.indexOf(side)}]['${names[set]}']`, undefined);
}

function readBehaviour(decisions: Decisions, strategy: unknown, place: string): Float64Array {
  const { starts, names, actions, simplices } = decisions;
  const sets = new Map(names.map((name: string, set: number): [string, number] => [name, set]));
  const behaviour = openBehaviour(decisions);
  for (const [name, choices] of entriesOf(strategy, place)) {
    const set = sets.get(name);
    if (set === undefined) {
      const some = names.length > 0 ? `Its sets are named like ${quoted(names.slice(0, 3))}.` : 'It never moves.';
      throw new InputError(`${place} has the information set '${name}', which that player lacks. ${some}`);
    }
    behaviour.set(probabilitiesOf(choices, actions[set], `${place}['${name}']`), starts[simplices[set]]);
  }
  return behaviour;
}

function probabilitiesOf(choices: unknown, actions: readonly string[], place: string): number[] {
  const given = entriesOf(choices, place);
  let total = 0;
  for (const [action, probability] of given) {
    if (!actions.includes(action)) throw new InputError(`${place} has no action '${action}'. Use ${quoted(actions)}.`);
    if (typeof probability !== 'number' || !(probability >= 0))
      throw new InputError(`${place}['${action}'] is ${describe(probability)}. Give a probability.`);
    total += probability;
  }
  if (!(Math.abs(total - 1) <= ROUNDING)) throw new InputError(`${place} sums to ${total}. Make it sum to 1.`);
  return actions.map((action: string): number => ((given.get(action) as number | undefined) ?? 0) / total);
}

function entriesOf(value: unknown, place: string): Map<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw notProbabilities(place, value);
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return new Map(entries.map(([name, entry]: [unknown, unknown]): [string, unknown] => [String(name), entry]));
}

function notProbabilities(place: string, value: unknown): InputError {
  return new InputError(`${place} is ${describe(value)}. Give probabilities by name, as { infoset: { action: 1 } }.`);
}
