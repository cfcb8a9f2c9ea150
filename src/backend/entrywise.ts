export type UnaryFunction =
  'exp' | 'log' | 'sqrt' | 'square' | 'reciprocal' | 'sin' | 'cos' | 'tanh' | 'sigmoid' | 'softplus' | 'offZero';

/** `huber` and `clip` take their threshold second. */
export type BinaryFunction = 'plus' | 'times' | 'power' | 'huber' | 'clip' | 'logaddexp';

/**
 * A loss takes a score and a label. Its slope in the score takes a weight third, and is multiplied by it. Each is one
 * step: composed from the functions above, they make a fit's gradient 10 to 40% slower on the CPU.
 */
type LossFunction = `${'logistic' | 'squared' | 'sigmoid'}${'Loss' | 'Slope'}`;

/** What a back end can apply to each entry. `offZero` turns 0 into a tiny positive number. */
export type EntrywiseFunction = UnaryFunction | BinaryFunction | LossFunction;

/** One step of an entrywise program. Its arguments are numbered through the vectors, then the scalars, then the results of earlier steps. */
export interface EntrywiseStep {
  readonly name: EntrywiseFunction;
  readonly args: readonly number[];
}
