import { measure } from '../../certificates/measure.js';
import { Evaluator } from '../../model/evaluator.js';
import type { ExactFinish, Smoothness } from '../../model/model.js';
import { copyPoint } from '../../model/point.js';
import type { Job } from '../set-up/job.js';
import { costsOf, gpuGradientCost, HOST_COSTS, NORM_GRADIENTS, type Workload } from './costs.js';

/** A problem with no known constants is expected to take this many gradients, as a well-conditioned fit does. */
const UNKNOWN_GRADIENTS = 200;

/** Lists the exact finishes that a job may use. `lanes` counts the problems that share a device; 0 means the CPU. */
export function exactFinishesFor({ statement, settings }: Job, lanes: number): ExactFinish[] {
  const { model } = statement;
  if (settings.method !== 'auto' || settings.schedule === 'paper') return [];
  // The support shows after a number of gradients, however fast they are, so a fast device does not delay a finish.
  const costs = costsOf(model);
  const cost = Math.max(costs.cpuGradient, lanes > 0 ? gpuGradientCost(costs, lanes) : 0);
  return model.strategy.exactFinishes(lanes === 0, cost / HOST_COSTS.multiplyAdd);
}

/** Estimates a job's work. Without `smoothness`, a quadratic game is presumed to be badly conditioned. */
export function workloadOf(job: Job, smoothness?: Smoothness): Workload {
  const { model, settings } = job;
  const costs = costsOf(model);
  const allowed = Math.min(settings.maxGradients, (1e9 * settings.maxSeconds) / costs.cpuGradient);
  if (!model.quadratic) return { costs, gradients: Math.min(UNKNOWN_GRADIENTS, allowed), norm: 0, common: 0 };
  const gradients = Math.min(expectedGradients(job, smoothness), allowed);
  const finish = (exactFinishesFor(job, 0)[0]?.typicalWork ?? Infinity) * HOST_COSTS.multiplyAdd;
  // The finish begins once the gradients have cost as much as it will.
  const atFinish = finish / costs.cpuGradient;
  if (atFinish < gradients) return { costs, gradients: atFinish, norm: NORM_GRADIENTS, common: finish };
  return { costs, gradients, norm: NORM_GRADIENTS, common: 0 };
}

/** Returns a low estimate: the class's lower bound under strong convexity, or else what random games take. */
function expectedGradients(job: Job, smoothness: Smoothness | undefined): number {
  const { model, settings, kind, variables } = job;
  const scale = (): number => model.stopping.payoffs?.range ?? (smoothness ? startingValue(job) : Infinity);
  const reduction = settings.tolerance
    ? Math.max(scale() / settings.tolerance, 1)
    : 1 / (model.stopping.payoffs?.accuracy ?? (kind === 'gap' ? 1e-8 : 1e-6));
  if (!smoothness) return Math.sqrt(reduction);
  const [{ x, y, coupling }, { muX = 0, muY }] = [smoothness, variables.model];
  const rate = Math.sqrt(Math.max(x / muX, y / muY, (coupling / muX) * (coupling / muY)));
  return Math.min((rate * Math.log(reduction)) / 2 || Infinity, Math.sqrt(reduction));
}

function startingValue({ model, kind, start }: Job): number {
  const evaluator = new Evaluator(model);
  const at = evaluator.evaluate(evaluator.feasible(copyPoint(start)));
  return measure(evaluator, kind, at).value;
}
