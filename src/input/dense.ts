import { allocateDense } from '../backend/cpu/placement.js';
import type { StoredMatrix } from '../backend/matrix.js';
import { notFinite } from './checks.js';
import { type ReadMatrix, sharedCopy } from './copies.js';

/** A caller's dense matrix of checked shape. Entry (i, j) is `holder(i)[i * stride + j]`. */
export interface DenseSource {
  readonly rows: number;
  readonly cols: number;
  readonly stride: number;
  readonly identity: object;
  holder(i: number): ArrayLike<number>;
  position(i: number, j: number): string;
}

export function readDense(source: DenseSource, removeOffset: boolean): ReadMatrix {
  const { rows, cols, stride } = source;
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < rows; i++) {
    const holder = source.holder(i);
    for (let j = 0; j < cols; j++) {
      const entry = holder[i * stride + j];
      if (!Number.isFinite(entry)) throw notFinite(source.position(i, j), entry);
      if (entry < least) least = entry;
      if (entry > greatest) greatest = entry;
    }
  }
  // Numbers within a factor of 2 subtract exactly (Sterbenz); any other offset is no larger than the range.
  const exact = (least > 0 && greatest <= 2 * least) || (greatest < 0 && least >= 2 * greatest);
  const offset = removeOffset && exact ? least / 2 + greatest / 2 : 0;
  const matrix = sharedCopy(
    source.identity,
    (earlier: StoredMatrix): boolean => matches(source, offset, earlier),
    (): StoredMatrix => copy(source, offset, Math.max(greatest - offset, offset - least)),
  );
  return { matrix, offset, least, greatest };
}

function copy(source: DenseSource, offset: number, largest: number): StoredMatrix {
  const { rows, cols, stride } = source;
  const { data, heap } = allocateDense(rows, cols);
  for (let i = 0; i < rows; i++) {
    const holder = source.holder(i);
    for (let j = 0; j < cols; j++) data[i * cols + j] = holder[i * stride + j] - offset;
  }
  return { kind: 'dense', rows, cols, largest, data, heap };
}

function matches(source: DenseSource, offset: number, matrix: StoredMatrix): boolean {
  const { rows, cols, stride } = source;
  if (matrix.kind !== 'dense' || matrix.rows !== rows || matrix.cols !== cols) return false;
  for (let i = 0; i < rows; i++) {
    const holder = source.holder(i);
    for (let j = 0; j < cols; j++) if (matrix.data[i * cols + j] !== holder[i * stride + j] - offset) return false;
  }
  return true;
}
