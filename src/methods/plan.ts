import type { Scalar } from '../backend/scalar.js';
import { type Operations, upload } from '../backend/types.js';
import type { Constants, Game } from '../model/game.js';

/** A plan whose numbers may be known to the back end alone. */
export type Current<Plan> = Plan extends number ? Scalar : { readonly [Key in keyof Plan]: Current<Plan[Key]> };

type LookUp = (index: Scalar) => unknown;

/**
 * Plans on the host, in Float64, and returns a function that gives the plan for the stage in force. Every stage is
 * planned ahead, so that a device can move to the next one without asking.
 */
export function planFor<Plan>(
  game: Pick<Game, 'ops' | 'stages'> & Constants,
  plan: (constants: Constants, stage: number) => Plan,
): () => Current<Plan> {
  const { ops, stages } = game;
  const plans = (stages?.constants ?? [game]).map(plan) as Current<Plan>[];
  if (!stages) return (): Current<Plan> => plans[0];
  let lookUp: LookUp | undefined;
  return (): Current<Plan> => {
    const stage = stages.current.value;
    if (typeof stage === 'number') return plans[stage];
    lookUp ??= tabulate(ops, plans);
    return lookUp(stage) as Current<Plan>;
  };
}

/** Merges values of the same shape into one, in which each number that differs is looked up in a table. */
function tabulate(ops: Operations, values: readonly unknown[]): LookUp {
  const [first] = values;
  if (values.every((value: unknown): boolean => value === first)) return (): unknown => first;
  if (typeof first === 'number') {
    const table = upload(ops, Float64Array.from(values as number[]));
    return (index: Scalar): Scalar => ops.entry(table, index);
  }
  const records = values as readonly Record<string, unknown>[];
  const column = (key: string): unknown[] => records.map((record: Record<string, unknown>): unknown => record[key]);
  const keys = Object.keys(records[0]);
  const fields = keys.map((key: string): LookUp => tabulate(ops, column(key)));
  return (index: Scalar): unknown =>
    Object.fromEntries(keys.map((key: string, k: number): unknown[] => [key, fields[k](index)]));
}
