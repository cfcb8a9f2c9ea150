import type { Scalar } from '../backend/scalar.js';
import type { Operations, Vec } from '../backend/types.js';
import { InputError } from '../base/errors.js';
import { describe } from '../input/checks.js';
import { MAX_PLANNED_NUMBERS, type PlannedStep } from '../methods/method.js';
import type { Frame } from '../model/frame.js';
import type { Gradient } from '../model/model.js';
import { bothOf, type Pair, SIDES, type Side } from '../model/point.js';
import type { JointVector, VectorTools } from './tools.js';

/** A step may call this many tools. Each takes at most six numbers. */
const MOST_CALLS = MAX_PLANNED_NUMBERS / 8;

interface Held extends Pair<Vec> {
  readonly id: number;
}

type Operation = (numbers: readonly Scalar[]) => void;

/** Checks the calls that a user's method makes, and collects them into steps that any back end can run. */
export class StepRecorder {
  readonly tools: VectorTools;
  private readonly vectors = new Map<unknown, Held>();
  private phase: 'setUp' | 'step' | undefined;
  /** These describe the calls since the last `take`. */
  private operations: Operation[] = [];
  private numbers: number[] = [];
  private key = '';
  private gradients = 0;

  constructor(
    private readonly name: string,
    private readonly ops: Operations,
    private readonly frames: Pair<Frame>,
    private readonly gradient: Pair<Gradient>,
  ) {
    this.tools = {
      z: this.handleOf({ x: frames.x.start, y: frames.y.start }),
      copy: this.copy.bind(this),
      field: this.field.bind(this),
      combine: this.combine.bind(this),
      project: this.project.bind(this),
    };
  }

  /** Runs the user's code, which may call the tools only meanwhile. */
  during<Result>(phase: 'setUp' | 'step', code: () => Result): Result {
    this.phase = phase;
    try {
      const result = code();
      if (!(result instanceof Promise)) return result;
      // The rest of an asynchronous function fails at its next tool, and that must not surface as a second error.
      result.catch((): void => {});
      throw new InputError(`The ${phase} of '${this.name}' returned a promise. Make it synchronous.`);
    } finally {
      this.phase = undefined;
    }
  }

  /** Returns the calls so far as one step. Those of the set-up are thus part of the first. */
  take(): PlannedStep {
    const { operations, numbers, key, gradients } = this;
    [this.operations, this.numbers, this.key, this.gradients] = [[], [], '', 0];
    const run = (given: readonly Scalar[]): void => {
      for (const operation of operations) operation(given);
    };
    return { key, numbers, gradients, run };
  }

  private copy(v: unknown): JointVector {
    const source = this.held('copy', 'v', v);
    if (this.phase !== 'setUp')
      throw this.misuse('copy', 'was called outside setUp. Make the vectors there, and copy by combine(out, 1, v).');
    const handle = this.handleOf(bothOf((side: Side): Vec => this.ops.vector(source[side].length)));
    this.combine(handle, 1, v);
    return handle;
  }

  private field(out: unknown, at: unknown): void {
    const [target, point] = [this.held('field', 'out', out), this.held('field', 'at', at)];
    if (target === point) throw this.misuse('field', 'got one vector as both out and at. Give out a copy of its own.');
    this.add('field', [target, point], (): void => {
      this.gradient.x(target.x, point.x, point.y);
      this.gradient.y(target.y, point.y, point.x);
    });
    this.gradients++;
  }

  private combine(out: unknown, ...terms: unknown[]): void {
    if (![2, 4, 6].includes(terms.length))
      throw this.misuse(
        'combine',
        `got ${terms.length + 1} arguments. Give out, then one to three pairs: a, u, b, v, c, w.`,
      );
    const [target, first, sources] = [this.held('combine', 'out', out), this.numbers.length, [] as Held[]];
    for (let k = 0; 2 * k < terms.length; k++) {
      this.numbers.push(...this.coefficient('abc'[k], terms[2 * k]));
      sources.push(this.held('combine', 'uvw'[k], terms[2 * k + 1]));
    }
    const [u, v, w]: (Held | undefined)[] = sources;
    this.add('combine', [target, ...sources], (numbers: readonly Scalar[]): void => {
      for (const [offset, side] of SIDES.entries()) {
        const at = first + offset;
        const [a, b, c] = [numbers[at], v && numbers[at + 2], w && numbers[at + 4]];
        this.ops.combine(target[side], a, (u as Held)[side], b, v?.[side], c, w?.[side]);
      }
    });
  }

  private project(v: unknown, ...rest: unknown[]): void {
    const point = this.held('project', 'v', v);
    if (rest.some((argument: unknown): boolean => this.vectors.has(argument)))
      throw this.misuse('project', 'got a second vector. It works in place: project(v).');
    this.add('project', [point], (): void => {
      for (const side of SIDES)
        this.ops.projectStep(point[side], this.frames[side].domain, point[side], 0, point[side]);
    });
  }

  private add(tool: string, vectors: readonly Held[], operation: Operation): void {
    if (!this.phase) throw this.misuse(tool, 'was called outside setUp and the step. Call it from one of them.');
    if (this.operations.push(operation) > MOST_CALLS)
      throw this.misuse(
        'one step',
        `called the tools more than ${MOST_CALLS} times. Spread an inner loop over several steps.`,
      );
    this.key += `${tool}${vectors.map(({ id }: Held): number => id)}`;
  }

  private handleOf(vector: Pair<Vec>): JointVector {
    const refuse = (): never => {
      throw new InputError(
        `'${this.name}' looked inside a vector, which may be on a GPU. Use the tools on it, and see the iterates by onProgress.`,
      );
    };
    const parts = Object.fromEntries(
      ['x', 'y', 'length', '0'].map((key: string) => [key, { get: refuse, set: refuse }]),
    );
    const handle = Object.freeze(Object.defineProperties({ isJointVector: true as const }, parts));
    this.vectors.set(handle, { ...vector, id: this.vectors.size });
    return handle;
  }

  private held(tool: string, argument: string, handle: unknown): Held {
    const held = this.vectors.get(handle);
    if (held) return held;
    const what = isHandle(handle) ? 'a vector of another solve' : describe(handle);
    throw this.misuse(tool, `got ${what} as ${argument}. Give z, or a vector that copy made in this setUp.`);
  }

  private coefficient(argument: string, given: unknown): [x: number, y: number] {
    const isPair = typeof given === 'object' && given !== null && !isHandle(given);
    const { x, y } = isPair ? (given as Pair<unknown>) : { x: given, y: given };
    if (Number.isFinite(x) && Number.isFinite(y)) return [x as number, y as number];
    const what = isHandle(given) ? 'a vector' : isPair ? `{ x: ${describe(x)}, y: ${describe(y)} }` : describe(given);
    throw this.misuse(
      'combine',
      `got ${what} as ${argument}. Give a finite number, or { x, y } with one for each player.`,
    );
  }

  private misuse(tool: string, fault: string): InputError {
    return new InputError(`In '${this.name}', ${tool} ${fault}`);
  }
}

function isHandle(value: unknown): boolean {
  return (value as Partial<JointVector> | undefined)?.isJointVector === true;
}
