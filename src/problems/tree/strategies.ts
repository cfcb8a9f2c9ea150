import { InputError } from '../../base/errors.js';
import { describe, quoted } from '../../input/checks.js';
import type { Decisions } from './decisions.js';
import type { Strategy } from './nodes.js';

/** An information set's probabilities may sum to within this of 1, which allows for a program that works in f32. */
const ROUNDING = 1e-6;

/** Sets a property. Plain assignment would lose one that is named __proto__. */
function put<Value>(record: Record<string, Value>, name: string, value: Value): void {
  if (name !== '__proto__') record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Returns a plan's probabilities at each information set. They are uniform at a set that the plan never reaches. */
export function strategyOf({ starts, names, actions, simplices }: Decisions, plan: Float64Array): Strategy {
  const strategy: Strategy = {};
  for (let set = 0; set < names.length; set++) {
    const [first, { length }] = [starts[simplices[set]], actions[set]];
    let total = 0;
    for (let k = 0; k < length; k++) total += plan[first + k];
    const choices: Record<string, number> = {};
    for (let k = 0; k < length; k++) put(choices, actions[set][k], total > 0 ? plan[first + k] / total : 1 / length);
    put(strategy, names[set], choices);
  }
  return strategy;
}

/** Returns a strategy's plan. The strategy may omit actions that it never takes, and sets that it never reaches. */
export function planOf(decisions: Decisions, strategy: unknown, place: string): Float64Array {
  const { starts, parents, names, actions, simplices } = decisions;
  const given = entriesOf(strategy, place);
  const plan = new Float64Array(starts[parents.length]).fill(1, 0, 1);
  const known = new Set(names);
  const stray = [...given.keys()].find((name: string): boolean => !known.has(name));
  if (stray !== undefined) {
    const some = names.length > 0 ? `Its sets are named like ${quoted(names.slice(0, 3))}.` : 'It never moves.';
    throw new InputError(`${place} has the information set '${stray}', which that player lacks. ${some}`);
  }
  for (const [set, name] of names.entries()) {
    const k = simplices[set];
    const reach = plan[parents[k]];
    if (!given.has(name) && reach === 0) continue;
    const probabilities = probabilitiesOf(given.get(name), actions[set], `${place}['${name}']`);
    for (const [a, probability] of probabilities.entries()) plan[starts[k] + a] = reach * probability;
  }
  return plan;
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
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new InputError(`${place} is ${describe(value)}. Give probabilities by name, as { infoset: { action: 1 } }.`);
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return new Map(entries.map(([name, entry]: [unknown, unknown]): [string, unknown] => [String(name), entry]));
}
