import { bothProducts, MAGNITUDES } from '../../backend/cpu/both-products.js';
import { unitNear } from '../../backend/cpu/operand.js';
import { placeAll } from '../../backend/cpu/placement.js';
import { imageOf } from '../../backend/cpu/products.js';
import { combine, difference, dot, extremes, largest, scaled, sum } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Operations } from '../../backend/types.js';
import type { Task } from '../../base/task.js';
import { assemble, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import type { ChangeOfVariables, Gradient } from '../../model/model.js';
import { oracleOf } from '../../model/parts.js';
import type { Pair, Point } from '../../model/point.js';
import { type ColumnRanges, columnRanges, interceptOf } from './column-ranges.js';
import type { Columns } from './columns.js';
import { type Fit, fieldOf, setsOf } from './fit.js';
import { isFar, type Untangled, untangle } from './untangle.js';

/** The targets' common level is subtracted if that leaves at most this share of their size. */
const WORTH_LEVELLING = 1 / 4;
/** The targets' scale is at least this, since the penalty is divided by its square. */
const LEAST_UNIT = 2 ** -200;
/** A classifier's loss changes over scores of about this size. */
const CLASSIFIER_SCORE = 4;

/** An equivalent fit on well-conditioned columns, with targets of moderate size whose common level is subtracted. */
export interface StandardForm extends Untangled {
  readonly fit: Fit;
  /** The change from the user's variables to those of `fit`. */
  readonly variables: ChangeOfVariables;
  /** The size of the scores that matter in `fit`. */
  readonly score: number;
  /** Whether `fit` is the user's own fit, unchanged. */
  readonly isPosed: boolean;
}

export function* standardForm(posed: Fit, ranges: ColumnRanges, featureSizes: Float64Array): Task<StandardForm> {
  const untangled = yield* untangle(posed, ranges, featureSizes);
  const { columns } = untangled;
  const { features, change } = columns;
  const { loss, l2 } = posed;
  yield* placeAll([features]);
  const level = loss === 'squared' ? yield* levelWeights(untangled, posed.labels) : undefined;
  const rest = level ? difference(posed.labels, imageOf(features, level)) : posed.labels;
  const size = loss === 'squared' ? Math.max(largest(rest), spreadOf(posed.labels)) : 1;
  const unit = isFar(size) ? Math.max(unitNear(size), LEAST_UNIT) : 1;
  const origin = level ? columns.toPosed(level) : new Float64Array(posed.features.cols);
  const isMoved = change !== undefined || level !== undefined;
  const ridge = isMoved && l2 > 0 ? yield* ridgeOf(columns, l2, scaled(1 / unit, origin)) : undefined;
  const fit = { ...posed, features, labels: scaled(1 / unit, rest), penalty: posed.penalty / unit ** 2, ridge };
  const model = oracleOf({
    sets: setsOf(fit),
    muX: loss === 'sigmoid' ? undefined : l2 / (change ? squaredNormBound(change.fromPosed) : 1),
    muY: fit.penalty,
    matrices: [features],
    field: (ops: Operations): Pair<Gradient> => fieldOf(fit, ops),
  });
  const enterField = ({ x, y }: Point): Point => ({ x: scaled(1 / unit, x), y: scaled(1 / unit ** 2, y) });
  const variables = {
    model,
    x0: origin,
    enter: ({ x, y }: Point): Point => ({ x: scaled(1 / unit, columns.fromPosed(difference(x, origin))), y }),
    restore: ({ x, y }: Point): Point => ({ x: combine(origin.slice(), unit, columns.toPosed(x), 1, origin), y }),
    // After a change of origin or columns the gradient is evaluated anew, since the user's one suffers cancellation.
    enterField: isMoved ? undefined : enterField,
  };
  const score = loss === 'squared' ? size / unit : CLASSIFIER_SCORE;
  return { ...untangled, fit, variables, score, isPosed: !isMoved && unit === 1 };
}

/** Half the range of the targets, or their size if they are all the same. */
export function spreadOf(targets: Float64Array): number {
  const { least, greatest } = extremes(targets);
  return greatest / 2 - least / 2 || Math.abs(greatest) || 1;
}

/** The weights that best predict the targets' mean for every sample, if that is most of the targets. */
function* levelWeights({ columns, factor }: Untangled, targets: Float64Array): Task<Float64Array | undefined> {
  const { features, sizes } = columns;
  const most = WORTH_LEVELLING * largest(targets);
  const mean = sum(targets) / targets.length;
  if (!(largest(targets) - Math.abs(mean) < most)) return undefined;
  const moments = imageOf(features, new Float64Array(features.rows).fill(mean / features.rows), true);
  const weights = new Float64Array(features.cols);
  for (const direction of factor?.inverse ?? [])
    combine(weights.subarray(0, direction.length), 1, weights, dot(direction, moments), direction);
  const intercept = factor ? undefined : interceptOf(yield* columnRanges(features));
  if (intercept !== undefined) weights[intercept] = moments[intercept] / sizes[intercept] ** 2;
  return largest(difference(targets, imageOf(features, weights))) <= most ? weights : undefined;
}

function* ridgeOf(columns: Columns, l2: number, offset: Float64Array): Task<Fit['ridge']> {
  const [root, { cols }] = [Math.sqrt(l2), columns.features];
  const matrix = yield* assemble(
    offset.length,
    cols,
    (visit: Visit): Task<void> =>
      forEachNonzero(columns.change?.toPosed ?? 1, cols, (i: number, j: number, entry: number): void =>
        visit(i, j, root * entry),
      ),
  );
  return { matrix, offset: scaled(root, offset) };
}

/** Bounds the squared spectral norm by the largest row sum times the largest column sum. */
function squaredNormBound(matrix: StoredMatrix): number {
  const ones = (length: number): Float64Array => new Float64Array(length).fill(1);
  const [byRow, byColumn] = bothProducts(matrix, ones(matrix.rows), ones(matrix.cols), MAGNITUDES);
  return largest(byRow) * largest(byColumn);
}
