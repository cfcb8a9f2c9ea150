import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { describe } from '../input/checks.js';
import { entryOf, type MethodName, nameOf, type OwnMethod } from '../methods/table.js';
import { modelOf, type Problem } from '../model/problem.js';
import { setUpInTime } from '../solve/driver.js';
import { type AnyOptions, readOptions } from '../solve/options.js';
import { createJob, mayBeRefused } from '../solve/set-up/job.js';
import { solve } from '../solve/solve.js';
import { Clock } from '../solve/state/clock.js';
import { perform } from '../solve/state/process.js';
import type { Progress, Solution, SolveOptions } from '../solve/types.js';

/** One method's solve of one problem. */
export interface Run {
  /** The problem's name. */
  readonly problem: string;
  /** The method's name, as it was asked for. */
  readonly method: string;
  readonly solution: Solution<string>;
}

/** The options of `solve`, which apply to each run on its own. `scaling` defaults to `'none'`. */
export type CompareOptions = Omit<SolveOptions, 'method'>;

type Choice = MethodName | 'auto' | OwnMethod;

/**
 * Runs each method on each problem, one run at a time, and lists the runs problem by problem. `stepSize` and
 * `schedule: 'paper'` apply to those of the methods that have them. The `index` of `onProgress` is the run's place.
 * @throws InputError, before the first run, if a method does not fit a problem.
 */
export async function compare(
  problems: Readonly<Record<string, Problem>>,
  methods: readonly (MethodName | 'auto' | OwnMethod)[],
  options: CompareOptions = {},
): Promise<Run[]> {
  const named = readProblems(problems);
  const entrants = optionsByMethod(methods, options);
  for (const [name, problem] of named) for (const own of entrants.values()) await checkFit(name, problem, own);
  const runs: Run[] = [];
  for (const [name, problem] of named) {
    for (const [method, own] of entrants) {
      const index = runs.length;
      const onProgress = own.onProgress && ((progress: Progress): void => own.onProgress?.({ ...progress, index }));
      runs.push({ problem: name, method, solution: await solve(problem, { ...own, onProgress }) });
    }
  }
  return runs;
}

function readProblems(problems: unknown): [string, Problem][] {
  const isRecord = typeof problems === 'object' && problems !== null && !Array.isArray(problems);
  const isOneProblem = isRecord && typeof (problems as Problem).model?.field === 'function';
  if (isRecord && !isOneProblem && Object.keys(problems).length > 0) return Object.entries(problems);
  throw new InputError(message`problems is ${isOneProblem ? 'one problem' : describe(problems)}. Give one or more
    problems by name: { name: problem }.`);
}

/** Each method's checked options, by its name. */
function optionsByMethod(methods: readonly Choice[], options: CompareOptions): Map<string, AnyOptions> {
  if (!Array.isArray(methods) || methods.length === 0)
    throw new InputError(`methods is ${describe(methods)}. Give a list of one or more, such as ['pdhg', 'ogda'].`);
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new InputError(`options is ${describe(options)}. Give an object with the options of solve.`);
  if ((options as AnyOptions).method !== undefined)
    throw new InputError("compare has no option 'method'. Put the method in its list of methods.");
  const checked = Array.from(
    methods,
    (method?: Choice): Choice => readOptions('compare', { method: method ?? ('' as Choice) }).method,
  );
  const takesStepSize = (method: Choice): boolean => method !== 'auto' && entryOf(method).takesStepSize === true;
  const isPrinted = (method: Choice): boolean => method === 'auto' || entryOf(method).isPrinted === true;
  const byName = new Map<string, AnyOptions>();
  for (const method of checked) {
    // An option that none of the methods has is handed on, and so refused as `solve` refuses it.
    const gets = (has: (method: Choice) => boolean): boolean => has(method) || !checked.some(has);
    const own = {
      ...options,
      method,
      scaling: options.scaling ?? 'none',
      stepSize: gets(takesStepSize) ? options.stepSize : undefined,
      schedule: gets(isPrinted) ? options.schedule : undefined,
    };
    readOptions('compare', own);
    const name = method === 'auto' ? method : nameOf(method);
    if (byName.has(name)) throw new InputError(`Two of the methods are named '${name}'. List each name once.`);
    byName.set(name, own);
  }
  return byName;
}

/** A refusal in the middle of a long comparison would lose the runs before it. */
async function checkFit(name: string, problem: Problem, options: AnyOptions): Promise<void> {
  const settings = readOptions('compare', options);
  try {
    const job = createJob(modelOf('The problem', problem), settings, 0);
    if (mayBeRefused(job)) await perform(setUpInTime(job, new Clock(settings)));
  } catch (error) {
    throw error instanceof InputError ? new InputError(message`${name}: ${error}`) : error;
  }
}
