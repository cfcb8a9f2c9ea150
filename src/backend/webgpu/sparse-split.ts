import { type ProductName, SEGMENT_ENTRIES } from './kernels.js';
import type { Tasks } from './product.js';
import type { KernelShape } from './shape.js';

/** How a product with a block of rows is cut into tasks. */
export interface SparseSplit {
  /** The words that follow the row starts, as shaders/lib/sparse.wgsl says, and the number of items in them. */
  readonly list: readonly number[];
  readonly listed: number;
  readonly kernels: readonly (readonly [ProductName, Tasks])[];
}

/** On a software adapter, a row of up to this many entries goes to one invocation. */
export const SHORT_LIMIT: number = 128;
/** A gathered entry costs about this many dense ones. */
const ENTRY_WORK = 4;

/** Gives short rows and long rows a kernel each. A kind of row that the block lacks is left out. */
export function splitByLength(shape: KernelShape, starts: Uint32Array): SparseSplit {
  const rows = starts.length - 1;
  const long: number[] = [];
  let longEntries = 0;
  let longestRow = 0;
  for (let i = 0; i < rows; i++) {
    const length = starts[i + 1] - starts[i];
    if (length <= SHORT_LIMIT) continue;
    long.push(i);
    longEntries += length;
    longestRow = Math.max(longestRow, length);
  }
  const shortEntries = starts[rows] - starts[0] - longEntries;
  const kernels: [ProductName, Tasks][] = [];
  if (long.length < rows) kernels.push(['sparseShortRows', { tasks: rows, work: ENTRY_WORK * (rows + shortEntries) }]);
  if (long.length > 0) {
    const team = shape.team(longestRow);
    kernels.push(['sparseLongRows', { tasks: long.length, work: ENTRY_WORK * longEntries, team }]);
  }
  return { list: long, listed: long.length, kernels };
}

/**
 * Cuts a block into the segments of shaders/sparse-coalesced.wgsl. A row with more than one workgroup's share of the
 * entries is cut into pieces. `placePiece` says where the sum of each piece but the first goes.
 */
export function splitIntoSegments(
  shape: KernelShape,
  starts: Uint32Array,
  placePiece: (row: number) => number,
): SparseSplit {
  const rows = starts.length - 1;
  const base = starts[0];
  const count = starts[rows] - base;
  const team = shape.team(count);
  const piece = SEGMENT_ENTRIES * Math.ceil((count * team) / shape.parallelism / SEGMENT_ENTRIES);
  const list: number[] = [];
  for (let top = 0, end = 1; top < rows; top = end++) {
    while (end < rows && end - top < team && starts[end + 1] - starts[top] <= SEGMENT_ENTRIES) end++;
    list.push(top, starts[top] - base, top);
    for (let k = starts[top] + piece; k < starts[end]; k += piece) list.push(top, k - base, placePiece(top));
  }
  const listed = list.length / 3;
  list.push(rows, count);
  return { list, listed, kernels: [['sparseCoalesced', { tasks: listed, work: ENTRY_WORK * (rows + count), team }]] };
}
