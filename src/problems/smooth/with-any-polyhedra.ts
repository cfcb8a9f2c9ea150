import type { Task } from '../../task.js';
import type { Model, Obstacle } from '../model.js';
import { emptiness } from '../quadratic/obstacles.js';
import { constraintsOf, rowBounds } from '../wrappers/constraints.js';
import { withRestrictions } from '../wrappers/restricted.js';
import { withPolyhedra } from '../wrappers/with-polyhedra.js';

/** The model of a problem given by its gradients: as it is, or its Lagrangian if its sets have rows. */
export function withAnyPolyhedra(model: Model): Model {
  const { sets, muX, muY, remarks, start } = model;
  if (!sets.x.rows && !sets.y.rows) return withRestrictions(model);
  const bounds = rowBounds(sets, muX !== undefined);
  return withRestrictions({
    remarks,
    start,
    ...withPolyhedra(model, constraintsOf(sets, bounds, { x: muX ?? 0, y: muY }), bounds),
    obstacles: (): Task<Obstacle | undefined>[] => emptiness(sets, bounds),
  });
}
