import { InputError } from '../base/errors.js';
import { describe, readVector } from '../input/checks.js';
import { type Model, shownSets } from '../model/model.js';
import { bothOf, type Point, type Side } from '../model/point.js';

/** A checked copy of a point in the user's coordinates. It need not be feasible. */
export function readPoint(model: Model, point: unknown): Point {
  const fields = Object(point) as Readonly<Record<string, unknown>>;
  const given = 'x' in fields || 'y' in fields ? fields : model.result.pointFromFields(fields);
  if (!given) throw new InputError(`The point is ${describe(point)}. Give { x, y }, or a solution.`);
  return bothOf((side: Side): Float64Array => {
    const length = shownSets(model)[side].dimension;
    return readVector(side, given[side] ?? (length === 0 ? [] : undefined), {
      length,
      because: `${side.toUpperCase()} has dimension ${length}`,
    });
  });
}
