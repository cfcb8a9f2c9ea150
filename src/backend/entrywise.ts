export type UnaryFunction =
  'exp' | 'log' | 'sqrt' | 'square' | 'reciprocal' | 'sin' | 'cos' | 'tanh' | 'sigmoid' | 'softplus';

/** `huber` and `clip` take their threshold second. */
export type BinaryFunction = 'plus' | 'times' | 'power' | 'huber' | 'clip';

/**
 * What a back end can apply to each entry. `log`, `reciprocal` and negative powers take 0 as a tiny positive number, so
 * that on the edge of their domain they are steep and not infinite.
 */
export type EntrywiseFunction = UnaryFunction | BinaryFunction;

/** Its arguments are numbered through the vectors, then the scalars, then the results of earlier steps. */
export interface EntrywiseStep {
  readonly name: EntrywiseFunction;
  readonly args: readonly number[];
}
