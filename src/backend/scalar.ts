/** A back end can apply these operators to scalars. A condition counts as 0 or 1. */
export type ScalarOperator = 'plus' | 'times' | 'over' | 'sqrt' | 'min' | 'max' | 'below' | 'not' | 'choose';

/** A formula over values that only the device will know. */
export interface ScalarExpression {
  readonly operator: ScalarOperator;
  readonly operands: readonly (Scalar | Condition)[];
}

/** A value in device memory. Only the back end that made it can see inside. */
export interface Stored {
  readonly operator: 'stored';
}

export type Deferred = ScalarExpression | Stored;

/**
 * A scalar is a number on which a method's control flow or steps depend. The functions below evaluate plain numbers at
 * once, and the CPU has no others. From deferred values they build a formula that a kernel evaluates.
 */
export type Scalar = number | Deferred;
export type Condition = boolean | Deferred;

/** A scalar or condition that lasts from step to step. Reading it takes a snapshot. */
export interface Variable<Value extends Scalar | Condition = Scalar> {
  value: Value;
}

/** A branch runs operations under a condition, and may return a further condition. */
export type Branch = (() => Condition) | (() => void);

function formula(operator: ScalarOperator, ...operands: (Scalar | Condition)[]): ScalarExpression {
  return { operator, operands };
}

export function plus(a: Scalar, b: Scalar): Scalar {
  return typeof a === 'number' && typeof b === 'number' ? a + b : formula('plus', a, b);
}

export function minus(a: Scalar, b: Scalar): Scalar {
  return plus(a, negative(b));
}

export function times(a: Scalar, b: Scalar): Scalar {
  return typeof a === 'number' && typeof b === 'number' ? a * b : formula('times', a, b);
}

export function over(a: Scalar, b: Scalar): Scalar {
  return typeof a === 'number' && typeof b === 'number' ? a / b : formula('over', a, b);
}

export function negative(a: Scalar): Scalar {
  return times(-1, a);
}

export function sqrt(a: Scalar): Scalar {
  return typeof a === 'number' ? Math.sqrt(a) : formula('sqrt', a);
}

export function min(a: Scalar, b: Scalar): Scalar {
  return typeof a === 'number' && typeof b === 'number' ? Math.min(a, b) : formula('min', a, b);
}

export function max(a: Scalar, b: Scalar): Scalar {
  return typeof a === 'number' && typeof b === 'number' ? Math.max(a, b) : formula('max', a, b);
}

export function below(a: Scalar, b: Scalar): Condition {
  return typeof a === 'number' && typeof b === 'number' ? a < b : formula('below', a, b);
}

export function above(a: Scalar, b: Scalar): Condition {
  return below(b, a);
}

export function atMost(a: Scalar, b: Scalar): Condition {
  return not(above(a, b));
}

export function atLeast(a: Scalar, b: Scalar): Condition {
  return not(below(a, b));
}

export function not(a: Condition): Condition {
  return typeof a === 'boolean' ? !a : formula('not', a);
}

export function and(a: Condition, b: Condition): Condition {
  if (typeof a === 'boolean') return a && b;
  return typeof b === 'boolean' ? b && a : formula('min', a, b);
}

export function or(a: Condition, b: Condition): Condition {
  if (typeof a === 'boolean') return a || b;
  return typeof b === 'boolean' ? b || a : formula('max', a, b);
}

export function choose<Value extends Scalar | Condition>(
  condition: Condition,
  yes: Value,
  no: Value,
): Value | Deferred {
  if (typeof condition === 'boolean') return condition ? yes : no;
  return yes === no ? yes : formula('choose', condition, yes, no);
}
