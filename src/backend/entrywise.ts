export type UnaryFunction =
  'exp' | 'log' | 'sqrt' | 'square' | 'reciprocal' | 'sin' | 'cos' | 'tanh' | 'sigmoid' | 'softplus' | 'offZero';

/** `huber` and `clip` take their threshold second. */
export type BinaryFunction = 'plus' | 'times' | 'power' | 'huber' | 'clip' | 'logaddexp';

/** What a back end can apply to each entry. `offZero` turns 0 into a tiny positive number. */
export type EntrywiseFunction = UnaryFunction | BinaryFunction;

/** Its arguments are numbered through the vectors, then the scalars, then the results of earlier steps. */
export interface EntrywiseStep {
  readonly name: EntrywiseFunction;
  readonly args: readonly number[];
}
