import { robustLearning, solve } from 'saddlepoint';
import type { Context } from './context.js';
import { seeded } from './presets.js';

export interface Classifier {
  /** The weights of the two coordinates, then the intercept. */
  readonly weights: Float64Array;
  readonly losses: Float64Array;
}

export interface RobustFit {
  /** Each point's two coordinates, then 1. */
  readonly features: number[][];
  readonly labels: number[];
  readonly ordinary: Classifier;
  readonly robust: Classifier;
  readonly adversary: Float64Array;
}

/** Two large groups, and a small one that the best line for those two gets wrong. 160 points in all. */
export const GROUPS = [
  { count: 80, label: -1, center: [-0.9, 0], spread: [0.4, 0.55] },
  { count: 74, label: 1, center: [0.9, 0], spread: [0.4, 0.55] },
  { count: 6, label: 1, center: [-0.75, 1.35], spread: [0.25, 0.15] },
];

export async function robust(
  { seed, worst }: { seed: number; worst: number },
  { signal }: Context<never>,
): Promise<RobustFit> {
  const random = seeded(seed);
  const features: number[][] = [];
  const labels: number[] = [];
  for (const { count, label, center, spread } of GROUPS) {
    for (let k = 0; k < count; k++) {
      const scatter = (axis: number): number =>
        center[axis] + spread[axis] * (random() + random() + random() - 1.5) * 1.3;
      features.push([scatter(0), scatter(1), 1]);
      labels.push(label);
    }
  }
  const fit = async (count: number): Promise<Classifier & { y: Float64Array }> => {
    const problem = robustLearning({ features, labels, loss: 'logistic', l2: 0.03, worst: count });
    const { x, y } = await solve(problem, { signal, tolerance: 1e-6 });
    return { weights: x, losses: problem.losses(x), y };
  };
  const [ordinary, hardened] = [await fit(labels.length), await fit(worst)];
  return { features, labels, ordinary, robust: hardened, adversary: hardened.y };
}
