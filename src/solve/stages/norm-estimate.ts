import { NormRevision } from '../../constants/norm-revision.js';
import { deviceNorm, singleNorm } from '../../constants/spectral-norm.js';
import { deviceEstimatesNorm } from '../devices/costs.js';
import { type Process, wait } from '../state/process.js';
import type { SolveState } from '../state/state.js';

/**
 * Estimates the norm of a quadratic game's coupling where its method is about to run: on the device, or on the CPU's f32
 * copy. Otherwise the step control takes the model's own estimate in Float64.
 */
export function* estimateNorm({ job, steps, device, single, clock }: SolveState): Process<void> {
  const { model } = job.variables;
  const coupling = model.quadratic?.coupling;
  // A certificate other than a gap rests on the Float64 estimate, so that one is at hand.
  const isKnown = job.kind !== 'gap' && model === job.model;
  if (!coupling || isKnown || !(steps instanceof NormRevision) || steps.estimate || clock.interruption) return;
  let norm: number | undefined;
  if (device && deviceEstimatesNorm(coupling.matrix, device.lanes))
    norm = yield* wait(deviceNorm(coupling, device, (): boolean => clock.interruption !== undefined));
  else if (single?.operandOf(coupling.matrix)) norm = yield* clock.run(singleNorm(coupling, single));
  if (norm !== undefined) steps.estimate = coupling.smoothnessWith(norm);
}
