import { response } from '../../backend/cpu/responses.js';
import { hasWeights } from '../../backend/term.js';
import { piecesOf } from '../pieces.js';
import type { ConvexSet, Residuals, Term } from '../set.js';
import { levelOf } from './regret.js';

/** A coordinate below this share of a typical one need be right only beside that share, and not to its own digits. */
const SMALL = 1e-3;

/**
 * A term's own slope is no guide near 0: a weight of 1e-50 in place of 1e-40 is as good as right. So each coordinate takes a
 * proximal step that suits its size, and the step's length gives the residual. Away from 0 that is about the whole gradient.
 */
export function residualsOf(
  term: Term,
  set: ConvexSet,
  point: Float64Array,
  gradient: Float64Array,
  terms: Float64Array,
): Residuals {
  const { weights, slopes } = term;
  const { lower, upper, blocks, inBlock } = piecesOf(set);
  const [residuals, sizes] = [gradient.slice(), terms.slice()];
  let [stake, whole] = [0, 0];

  function judge(coordinates: readonly number[], level: number): void {
    const typical = coordinates.reduce((total: number, i: number): number => total + point[i], 0) / coordinates.length;
    for (const i of coordinates) {
      const [z, weight, cost] = [point[i], weights[i], gradient[i] + slopes[i] + level];
      const own = weight > 0 ? weight : z && -weight / z;
      sizes[i] += own + Math.abs(slopes[i]);
      const stiffness = (sizes[i] + Math.abs(cost)) / (Math.max(z, SMALL * typical) || 1);
      const next = Math.min(Math.max(response(cost - stiffness * z, weight, stiffness), lower[i]), upper[i]);
      residuals[i] = stiffness * (z - next);
      stake += z * own;
      if (weight !== 0) whole += z * sizes[i];
    }
  }

  judge(
    [...weights.keys()].filter((i: number): boolean => weights[i] !== 0 && !inBlock[i]),
    0,
  );
  for (const { region } of blocks) {
    if (region.kind !== 'slice' || !hasWeights(term, region)) continue;
    const coordinates = Array.from({ length: region.length }, (_: unknown, k: number): number => region.start + k);
    judge(coordinates, levelOf(term, region, point, gradient, 0));
  }
  return { residuals, sizes, stake, share: stake / whole || 1 };
}
