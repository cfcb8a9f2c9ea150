import { largest } from '../backend/cpu/vectors.js';
import type { UserShader } from '../backend/custom.js';
import type { MatrixFree } from '../backend/operator.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { complete } from '../base/task.js';
import { checkDimension, checkFunction } from '../input/checks.js';
import { givenBy } from '../input/matrix.js';
import { readShader } from '../input/shader.js';
import { withNormBound } from '../linalg/matrix-free.js';
import { CheckedCallback, NonFiniteResult } from './callback.js';
import { checkProducts } from './operator-tests.js';

/** A vector with an entry above this has run away, so an overflow in its product is no fault of the user's function. */
const RUNAWAY = 1e100;

type Product = (v: Float64Array, out: Float64Array) => void;

/**
 * Reads and tests a linear map that is given by its two products. The result is undefined for any other form of a matrix.
 * @throws InputError if the products are not linear, or not each other's transposes.
 */
export function readOperator(name: string, given: unknown): MatrixFree | undefined {
  const fields = givenBy(given, 'multiply', 'multiplyTransposed');
  if (!fields) return undefined;
  const [rows, cols] = [checkDimension(`${name}.rows`, fields.rows), checkDimension(`${name}.cols`, fields.cols)];
  const callbacks: CheckedCallback[] = [];

  /** The user's function gets a copy of the vector, so that it cannot reach the solver's memory. */
  function guarded(key: string, length: number): Product {
    const [label, input] = [`${name}.${key}`, new Float64Array(length)];
    checkFunction(label, fields?.[key], '(v, out) that writes the product into out');
    const callback = new CheckedCallback(label, fields?.[key] as Product, 1, fields);
    callbacks.push(callback);
    return (v: Float64Array, out: Float64Array): void => {
      input.set(v);
      try {
        callback.call(input, undefined, out);
      } catch (error) {
        if (!(error instanceof NonFiniteResult)) throw error;
        if (!(largest(v) < RUNAWAY)) return;
        throw new InputError(`${error.message} Check its indices: v has ${length} entries, and out has ${out.length}.`);
      }
      for (let i = 0; i < length; i++)
        if (input[i] !== v[i] && !Number.isNaN(v[i]))
          throw new InputError(message`${label} changed v[${i}]. It must leave v as it is, and write into out.`);
    };
  }

  const map = complete(
    withNormBound({
      kind: 'matrix-free',
      rows,
      cols,
      // The true cost is unknown, so it is taken to be that of a short stencil.
      work: 2 * (rows + cols),
      multiply: guarded('multiply', cols),
      multiplyTransposed: guarded('multiplyTransposed', rows),
      shader: readShader(fields.wgsl as UserShader | string | undefined),
    }),
  );
  for (const callback of callbacks) callback.doubt();
  checkProducts(name, map);
  return map;
}
