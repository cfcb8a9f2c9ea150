// `solve` and `solveBatch` for every test that is not about a rescue: they fail if one was needed.
import * as library from '../../src/index.js';

export const RESCUE = /so the solve (went on|restarted)/;

export function unrescued(solution) {
  const rescue = solution.warnings.find((warning) => RESCUE.test(warning));
  if (rescue) throw new Error(`A rescue was needed: ${rescue}`);
  return solution;
}

export const solve = async (...args) => unrescued(await library.solve(...args));
export const solveBatch = async (...args) => (await library.solveBatch(...args)).map(unrescued);
