import type { Task } from '../../base/task.js';
import type { InfeasibilityProblem, Model } from '../../model/model.js';
import { constraintsOf, rowBounds } from '../../model/wrappers/constraints.js';
import { withRestrictions } from '../../model/wrappers/restricted.js';
import { withPolyhedra } from '../../model/wrappers/with-polyhedra.js';
import { emptiness } from '../quadratic/infeasibility.js';

/** The model of a problem given by its gradients: as it is, or its Lagrangian if its sets have rows. */
export function withAnyPolyhedra(model: Model): Model {
  const { sets, muX, muY, remarks, start } = model;
  if (!sets.x.rows && !sets.y.rows) return withRestrictions(model);
  const bounds = rowBounds(sets, muX !== undefined);
  return withRestrictions({
    remarks,
    start,
    ...withPolyhedra(model, constraintsOf(sets, bounds, { x: muX ?? 0, y: muY }), bounds),
    infeasibility: (): Task<InfeasibilityProblem | undefined>[] => emptiness(sets, bounds),
  });
}
