import type { Task } from '../../base/task.js';
import type { InfeasibilityProblem, Model } from '../../model/model.js';
import { offer } from '../../model/parts.js';
import type { Point } from '../../model/point.js';
import { relaxedView, rowBounds } from '../../model/wrappers/constraints.js';
import { withRestrictions } from '../../model/wrappers/restricted.js';
import { withPolyhedra } from '../../model/wrappers/with-polyhedra.js';
import { emptiness } from '../quadratic/infeasibility.js';

/** The model of a problem given by its gradients: as it is, or its Lagrangian if its sets have rows, which are judged in `units`. */
export function withAnyPolyhedra(model: Model, units?: Point): Model {
  const { sets, muX, muY } = model;
  if (!sets.x.rows && !sets.y.rows) return withRestrictions(model);
  const bounds = rowBounds(sets, muX !== undefined);
  const relaxed = withPolyhedra(model, relaxedView(sets, bounds, { x: muX ?? 0, y: muY }, units), bounds);
  const infeasibility = (): Task<InfeasibilityProblem | undefined>[] => emptiness(sets, bounds);
  return withRestrictions(offer(relaxed, { strategy: { infeasibility } }));
}
