import { InputError } from '../base/errors.js';
import { mention, message } from '../base/message.js';
import { checkChoice, checkFunction, checkKeys, checkNonnegative, checkPositive, describe } from '../input/checks.js';
import { METHOD_NAMES } from '../methods/table.js';
import type { SolveOptions } from './types.js';

const CHOICES = ['method', 'schedule', 'backend', 'device', 'tolerance', 'measure', 'equilibrium'] as const;
const KEYS = [...CHOICES, 'x0', 'y0', 'seed', 'maxGradients', 'maxSeconds', 'signal', 'onProgress', 'threads'];

const DEFAULT_MAX_GRADIENTS = 1e7;

type Defaulted =
  'method' | 'schedule' | 'backend' | 'measure' | 'seed' | 'maxGradients' | 'maxSeconds' | 'threads' | 'equilibrium';

/** Checked options, with the defaults that do not depend on the problem. */
export type Settings = SolveOptions & Required<Pick<SolveOptions, Defaulted>>;

export function readMeasure(measure: unknown): Settings['measure'] {
  return checkChoice('measure', measure ?? 'stationarity', ['stationarity', 'moreau']);
}

export function readOptions(owner: string, options: SolveOptions): Settings {
  checkKeys(owner, options, KEYS);
  const {
    tolerance,
    device,
    signal,
    onProgress,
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
  if (threads !== Infinity && !(Number.isInteger(threads) && threads >= 1))
    throw new InputError(message`${mention('threads')} is ${describe(threads)}. Give a whole number, 1 or more.`);
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') {
    throw new InputError(`signal is ${describe(signal)}. Give an AbortSignal, such as an AbortController's signal.`);
  }
  if (device !== undefined && typeof device?.createBuffer !== 'function') {
    throw new InputError(`device is ${describe(device)}. Give a GPUDevice; if it is a promise, await it first.`);
  }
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
    method: checkChoice('method', options.method ?? 'auto', ['auto', ...METHOD_NAMES]),
    schedule: checkChoice('schedule', options.schedule ?? 'adaptive', ['adaptive', 'paper']),
    backend: checkChoice('backend', options.backend ?? 'auto', ['auto', 'webgpu', 'cpu']),
    measure: readMeasure(options.measure),
    equilibrium: checkChoice('equilibrium', options.equilibrium ?? 'any', ['any', 'max-entropy']),
    maxGradients: checkPositive('maxGradients', options.maxGradients ?? DEFAULT_MAX_GRADIENTS),
  };
}
