import { SupportFinisher } from '../methods/support-finisher.js';
import type { Smoothness } from '../problems/problem.js';
import type { QuadraticModel } from '../problems/quadratic-model.js';
import { gpuGradientPrice, HOST_COSTS, NORM_GRADIENTS, pricesOf, type Workload } from './costs.js';
import { Evaluator } from './evaluator.js';
import type { Job } from './job.js';
import { grade } from './judge.js';

/** With no constants to go by: about what a well-conditioned fit takes. */
const UNKNOWN_GRADIENTS = 200;

/** The exact finish, for a job that has one. `lanes` problems share a device, or with 0 it runs on the CPU. */
export function finisherFor({ model, method, settings }: Job, lanes: number): SupportFinisher | undefined {
  if (settings.method !== 'auto' || method !== 'pdhg' || model.family !== 'quadratic' || !model.parts.payoffRange)
    return undefined;
  // Supports emerge after so many gradients, however fast those are: a quick device is no reason to wait for more.
  const prices = pricesOf(model);
  const price = Math.max(prices.cpuGradient, lanes > 0 ? gpuGradientPrice(prices, lanes) : 0);
  return new SupportFinisher(model.parts.coupling, lanes === 0, price / HOST_COSTS.pivotEntry);
}

/** What a job is expected to take. Without `smoothness`, a quadratic game is presumed to be badly conditioned. */
export function workloadOf(job: Job, smoothness?: Smoothness): Workload {
  const { model, settings } = job;
  const prices = pricesOf(model);
  const allowed = Math.min(settings.maxGradients, (1e9 * settings.maxSeconds) / prices.cpuGradient);
  if (model.family !== 'quadratic') return { prices, gradients: Math.min(UNKNOWN_GRADIENTS, allowed), common: 0 };
  const gradients = Math.min(expectedGradients(job, model, smoothness), allowed);
  const norm = NORM_GRADIENTS * prices.cpuProducts;
  const pivots = (finisherFor(job, 0)?.typicalWork ?? Infinity) * HOST_COSTS.pivotEntry;
  // The finish begins once the gradients have cost as much as it will.
  if (pivots < gradients * prices.cpuGradient)
    return { prices, gradients: pivots / prices.cpuGradient, common: norm + pivots };
  return { prices, gradients, common: norm };
}

/** On the low side: the lower bound for the class under strong convexity, and what random games take without it. */
function expectedGradients(job: Job, model: QuadraticModel, smoothness: Smoothness | undefined): number {
  if (!smoothness) return 1 / Math.sqrt(Math.min(relativeTolerance(job, model.parts.payoffRange ?? Infinity), 1));
  const reduction = Math.max(1 / relativeTolerance(job, model.parts.payoffRange ?? startingValue(job)), 1);
  const { muX = 0, muY } = model;
  const rate = Math.sqrt(
    Math.max(smoothness.x / muX, smoothness.y / muY, (smoothness.coupling / muX) * (smoothness.coupling / muY)),
  );
  return Math.min((rate * Math.log(reduction)) / 2 || Infinity, Math.sqrt(reduction));
}

function relativeTolerance({ settings, kind }: Job, scale: number): number {
  return settings.tolerance === undefined ? (kind === 'gap' ? 1e-8 : 1e-6) : settings.tolerance / scale;
}

function startingValue({ model, kind, start, settings }: Job): number {
  if (settings.tolerance === undefined) return NaN;
  const evaluator = new Evaluator(model);
  const at = evaluator.evaluate({
    x: evaluator.project('x', start.x.slice()),
    y: evaluator.project('y', start.y.slice()),
  });
  return grade(evaluator, kind, at).value;
}
