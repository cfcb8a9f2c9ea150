import type { StoredSparse } from '../../src/backend/matrix.js';
import { complete } from '../../src/base/task.js';
import { assembleSparse, type Visit } from '../../src/linalg/assemble.js';

/** The five-point Laplacian of a square grid. */
export function laplacian(side: number): StoredSparse {
  return complete(
    assembleSparse(side * side, side * side, (visit: Visit): undefined => {
      for (let i = 0; i < side * side; i++) {
        visit(i, i, 4);
        for (const j of [i % side ? i - 1 : -1, i - side].filter((k) => k >= 0)) {
          visit(i, j, -1);
          visit(j, i, -1);
        }
      }
    }),
  );
}
