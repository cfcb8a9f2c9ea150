import { numberOf } from '../node.js';
import { wholeNumber } from './indexing.js';
import { isMatrix, type Value } from './matrices.js';
import { Mistake } from './source.js';

/** These words stand only as whole arguments. */
export const WORDS = ['None', 'True', 'False', 'inf', 'fro'] as const;

/** An argument is a value, a word or a tuple of values. */
export type Argument = Value | (typeof WORDS)[number] | readonly Value[];

export interface GivenArgument {
  readonly keyword: string | undefined;
  readonly argument: Argument;
}

/** The arguments of a call, by the names of the function's parameters. */
export class Call {
  private readonly given = new Map<string, Argument>();

  /** `signature` lists the parameters as Python does: those after a `*` need their keyword. */
  constructor(
    readonly name: string,
    private readonly signature: string,
    args: readonly GivenArgument[],
  ) {
    const parameters = signature.split(', ');
    const positional = parameters.includes('*') ? parameters.slice(0, parameters.indexOf('*')) : parameters;
    for (const [k, { keyword, argument }] of args.entries()) {
      const parameter = keyword ?? (args[k - 1]?.keyword ? undefined : positional[k]);
      if (!parameter || !parameters.includes(parameter) || this.given.has(parameter)) throw this.misuse();
      this.given.set(parameter, argument);
    }
  }

  /** The result is undefined for an argument that is left out, or is `None`. */
  get(parameter: string): Argument | undefined {
    const argument = this.given.get(parameter);
    return argument === 'None' ? undefined : argument;
  }

  value(parameter: string): Value {
    const argument = this.get(parameter);
    if (!isValue(argument)) throw this.misuse();
    return argument;
  }

  whole(parameter: string): number | undefined {
    return this.get(parameter) && wholeNumber(parameter, this.value(parameter));
  }

  flag(parameter: string): boolean {
    const argument = this.get(parameter) ?? 'False';
    if (argument !== 'True' && argument !== 'False') throw new Mistake(`${parameter} is True or False.`);
    return argument === 'True';
  }

  /** Returns 0 or 1 for an axis of a matrix, and undefined for a vector or where none is given. */
  axisOf(value: Value): 0 | 1 | undefined {
    const [axis, axes] = [this.whole('axis'), isMatrix(value) ? 2 : 1];
    if (axis !== undefined && (axis >= axes || axis < -axes))
      throw new Mistake(axes === 1 ? 'a vector has only the axis 0.' : 'a matrix has the axes 0 and 1.');
    return axis === undefined || axes === 1 ? undefined : axis % 2 === 0 ? 0 : 1;
  }

  misuse(): Mistake {
    const count = this.signature === 'v' ? 'takes one argument, and ' : '';
    return new Mistake(
      `${this.name} ${count}is written ${this.name}(${this.signature.replace(/\*, (.*)/, (_, rest: string): string => rest.replace(/\w+/g, '$&=…'))}).`,
    );
  }
}

export function isValue(argument: Argument | undefined): argument is Value {
  return typeof argument === 'object' && !Array.isArray(argument);
}

/** The number that an argument stands for, if it is a constant one. */
export function numberIn(argument: Argument | undefined): number | undefined {
  if (argument === 'inf') return Infinity;
  return isValue(argument) && !isMatrix(argument) ? numberOf(argument) : undefined;
}
