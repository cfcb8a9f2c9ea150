import { InputError } from '../base/errors.js';
import { isArrayLike } from '../input/array-like.js';
import { describe } from '../input/checks.js';

/** A user's function gave NaN or an infinity. A solve ends with a status for it, not an exception. */
export class NonFiniteResult extends InputError {}

type Callback = (...args: never[]) => unknown;

/** Calls at this many points that all leave `out` zero are no chance. */
const MANY_CALLS = 4;

/**
 * A user's function that writes into its last argument: that starts as zeros and must end up finite. Zeros that the
 * function only failed to overwrite would pass for a solution.
 */
export class CheckedCallback {
  private calls = 0;
  private wrote = false;

  constructor(
    private readonly name: string,
    private readonly callback: Callback,
    /** How many arguments come before `out`. */
    private readonly position: 1 | 2,
    /** The object that the function is called on. */
    private readonly owner?: object,
  ) {}

  readonly call = (first: unknown, second: unknown, out: Float64Array): void => {
    const { name } = this;
    const callback = this.callback as (...args: unknown[]) => unknown;
    const returned =
      this.position === 1 ? callback.call(this.owner, first, out.fill(0)) : callback(first, second, out.fill(0));
    if (returned instanceof Promise) throw new InputError(`${name} returned a promise. Make it synchronous.`);
    let wrote = false;
    for (let i = 0; i < out.length; i++) {
      if (!Number.isFinite(out[i])) throw new NonFiniteResult(`${name} wrote ${out[i]} into out[${i}].`);
      wrote ||= out[i] !== 0;
    }
    this.calls++;
    this.wrote ||= wrote;
    if (
      !wrote &&
      !(this.wrote && typeof returned === 'number' && out.length > 1) &&
      returned !== out &&
      holdsNonzero(returned)
    ) {
      throw new InputError(
        `${name} returned its result (${describe(returned)}) and left out unchanged. Write it in: out.set(result).`,
      );
    }
  };

  /** Gives a warning if the function has only ever left zeros. @throws InputError if the function's code shows why. */
  doubt(): string | undefined {
    if (this.wrote || this.calls === 0) return undefined;
    const source = Function.prototype.toString.call(this.callback);
    const [list = '', parameters = ''] = /\(([^()]*)\)/.exec(source) ?? [];
    const out = /^\s*([\w$]+)/.exec(parameters.split(',')[this.position] ?? '')?.[1].replaceAll('$', '\\$');
    const body = source.slice(source.indexOf(list) + list.length);
    if (out && new RegExp(`(?<![\\w$.])${out}\\s*=(?![=>])(?!\\s*${out}\\s*(?:\\|\\||\\?\\?))`).test(body)) {
      throw new InputError(
        `${this.name} assigns to its argument out, which leaves the solver's array as it was. Write into it: out.set(result).`,
      );
    }
    if (this.calls < MANY_CALLS) return undefined;
    return `${this.name} left out as zeros at every point, so f was taken not to depend on that player. It must write into out.`;
  }
}

function holdsNonzero(returned: unknown): boolean {
  if (typeof returned === 'number') return returned !== 0;
  if (isArrayLike(returned)) return Array.from(returned).some(Boolean);
  return typeof returned === 'object' && returned !== null && 'shape' in returned;
}
