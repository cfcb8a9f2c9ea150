export interface QuadraticCase {
  readonly kind: 'dense' | 'sparse';
  readonly side: number;
  readonly curvature: number;
  /** Both players keep each coordinate within ± this. */
  readonly bound?: number;
}

/** These games lie on both sides of the point at which an exact finish begins to pay. */
export const QUADRATIC_GAMES: Record<string, QuadraticCase> = {
  'dense 1500², P = 0.1': { kind: 'dense', side: 1500, curvature: 0.1 },
  'dense 1500², P = 0.03': { kind: 'dense', side: 1500, curvature: 0.03 },
  'dense 1500², P = 0.01': { kind: 'dense', side: 1500, curvature: 0.01 },
  'dense 600² in a box, P = 0.01': { kind: 'dense', side: 600, curvature: 0.01, bound: 1 },
  'dense 600² in a box, P = 0.0001': { kind: 'dense', side: 600, curvature: 1e-4, bound: 1 },
  'sparse 2,000², P = 0.01': { kind: 'sparse', side: 2000, curvature: 0.01 },
  'sparse 20,000², P = 0.1': { kind: 'sparse', side: 2e4, curvature: 0.1 },
  'sparse 100,000², P = 0.1': { kind: 'sparse', side: 1e5, curvature: 0.1 },
};
