import { InputError } from '../base/errors.js';
import { mention, message } from '../base/message.js';
import {
  checkChoice,
  checkFunction,
  checkKeys,
  checkNonnegative,
  checkPositive,
  describe,
  quoted,
} from '../input/checks.js';
import { METHOD_NAMES, METHODS, type MethodName, type OwnMethod } from '../methods/table.js';
import type { Pair } from '../model/point.js';
import type { SolveOptions } from './types.js';

const CHOICES = ['method', 'schedule', 'backend', 'device', 'tolerance', 'measure', 'equilibrium'] as const;
const CONTROLS = ['scaling', 'stepSize', 'checkEvery'] as const;
const KEYS = [
  ...CHOICES,
  ...CONTROLS,
  'x0',
  'y0',
  'seed',
  'maxGradients',
  'maxSeconds',
  'signal',
  'onProgress',
  'threads',
];

const DEFAULT_MAX_GRADIENTS = 1e7;

type Defaulted =
  | 'method'
  | 'schedule'
  | 'backend'
  | 'measure'
  | 'seed'
  | 'maxGradients'
  | 'maxSeconds'
  | 'threads'
  | 'equilibrium'
  | 'scaling';

/** Checked options, with the defaults that do not depend on the problem. */
export type Settings = Omit<AnyOptions, 'stepSize'> &
  Required<Pick<AnyOptions, Defaulted>> & { readonly stepSize?: Pair<number> };

export type AnyOptions = SolveOptions<OwnMethod>;

/** Whether the user sets the steps. The solver then keeps the method's iterates as they come. */
export function hasUserSteps({ method, stepSize }: Settings): boolean {
  return stepSize !== undefined || typeof method !== 'string';
}

export function readMeasure(measure: unknown): Settings['measure'] {
  return checkChoice('measure', measure ?? 'stationarity', ['stationarity', 'moreau']);
}

export function readOptions(owner: string, options: AnyOptions): Settings {
  checkKeys(owner, options, KEYS);
  const {
    tolerance,
    device,
    signal,
    onProgress,
    checkEvery,
    x0,
    y0,
    seed = 0,
    maxSeconds = Infinity,
    threads = Infinity,
  } = options;
  if (tolerance !== undefined) checkPositive('tolerance', tolerance);
  if (maxSeconds !== Infinity) checkNonnegative('maxSeconds', maxSeconds);
  if (onProgress !== undefined) checkFunction('onProgress', onProgress, 'of one argument');
  if (!Number.isSafeInteger(seed))
    throw new InputError(message`${mention('seed')} is ${describe(seed)}. Give a whole number.`);
  if (threads !== Infinity) checkCount('threads', threads);
  if (checkEvery !== undefined) checkCount('checkEvery', checkEvery);
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') {
    throw new InputError(`signal is ${describe(signal)}. Give an AbortSignal, such as an AbortController's signal.`);
  }
  if (device !== undefined && typeof device?.createBuffer !== 'function') {
    throw new InputError(`device is ${describe(device)}. Give a GPUDevice; if it is a promise, await it first.`);
  }
  const method = readMethod(options.method ?? 'auto');
  const stepSize = options.stepSize === undefined ? undefined : readStepSize(options, method);
  return {
    tolerance,
    device,
    signal,
    onProgress,
    x0,
    y0,
    seed,
    maxSeconds,
    threads,
    method,
    stepSize,
    checkEvery,
    scaling: checkChoice('scaling', options.scaling ?? (stepSize ? 'none' : 'auto'), ['auto', 'none']),
    schedule: checkChoice('schedule', options.schedule ?? 'adaptive', ['adaptive', 'paper']),
    backend: checkChoice('backend', options.backend ?? 'auto', ['auto', 'webgpu', 'cpu']),
    measure: readMeasure(options.measure),
    equilibrium: checkChoice('equilibrium', options.equilibrium ?? 'any', ['any', 'max-entropy']),
    maxGradients: checkPositive('maxGradients', options.maxGradients ?? DEFAULT_MAX_GRADIENTS),
  };
}

function checkCount(name: string, value: number): void {
  if (!(Number.isInteger(value) && value >= 1))
    throw new InputError(message`${mention(name)} is ${describe(value)}. Give a whole number, 1 or more.`);
}

function readMethod(method: Settings['method']): Settings['method'] {
  if (typeof method === 'function')
    throw new InputError(
      "method is a function. Make a method of it with defineMethod(name, setUp), from 'saddlepoint/lab'.",
    );
  if (typeof method === 'object' && method.entry) return method;
  return checkChoice<MethodName | 'auto'>('method', method, ['auto', ...METHOD_NAMES]);
}

function readStepSize({ stepSize, scaling }: AnyOptions, method: Settings['method']): Pair<number> {
  const takers = METHOD_NAMES.filter((name: MethodName): boolean => METHODS[name].takesStepSize === true);
  if (!takers.includes(method as MethodName))
    throw new InputError(message`${mention('stepSize')} needs ${mention('method')} to be one of ${quoted(takers)}.`);
  if (scaling === 'auto')
    throw new InputError(
      message`${mention('stepSize')} is in your own units, so leave ${mention('scaling', 'auto')} out.`,
    );
  if (typeof stepSize === 'object' && stepSize !== null) {
    checkKeys('stepSize', stepSize, ['x', 'y']);
    return { x: checkPositive('stepSize.x', stepSize.x), y: checkPositive('stepSize.y', stepSize.y) };
  }
  const both = checkPositive('stepSize', stepSize);
  return { x: both, y: both };
}
