import type { Task } from '../../base/task.js';
import type { ChangeOfVariables } from '../../model/model.js';
import type { Point } from '../../model/point.js';
import { inBasis } from '../../model/wrappers/rescaled.js';
import type { StandardForm } from './standard-form.js';
import { weightBasis } from './weight-basis.js';

/** The standard form in the basis that methods iterate in. Undefined if the user's own weights serve as well. */
export function* workingVariables(form: StandardForm): Task<ChangeOfVariables | undefined> {
  const { columns, factor, score, fit, variables } = form;
  const basis = yield* weightBasis(columns, factor, score, 1 / fit.cap);
  if (!basis) return form.isPosed ? undefined : variables;
  const [inner, { x0, enter, enterField, restore }] = [inBasis(variables.model, basis), variables];
  return {
    model: inner.model,
    x0,
    enter: (point: Point): Point => inner.enter(enter(point)),
    enterField: enterField && ((field: Point): Point => inner.enterField(enterField(field))),
    restore: (point: Point): Point => restore(inner.restore(point)),
  };
}
