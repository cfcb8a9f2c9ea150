import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import type { CsrMatrix, DenseMatrix } from '../input/types.js';
import { unzip, zipNames } from './archive.js';
import { quote, quoteAll, setting } from './messages.js';
import { type NpyArray, npyMatrix, npyNumbers, parseNpy } from './npy.js';
import { checkSize } from './sizes.js';
import { forEachCompressed, Triplets } from './triplets.js';

type LoadArray = (name: string) => NpyArray;

/** Reads an archive from `numpy.savez` or `scipy.sparse.save_npz`. */
export function readNpz(bytes: Uint8Array, chosen: string | undefined): DenseMatrix | CsrMatrix {
  const names = zipNames(bytes).flatMap((name) => (name.endsWith('.npy') ? [name.slice(0, -4)] : []));
  if (names.length === 0) throw new InputError('The archive holds no NumPy arrays. If it holds a table, unzip it.');
  const load: LoadArray = (name) => {
    if (!names.includes(name))
      throw new InputError(`The archive has no array ${quote(name)}, only ${quoteAll(names)}.`);
    return parseNpy(unzip(bytes, (member) => member === `${name}.npy`)[`${name}.npy`]);
  };
  if (chosen !== undefined) return npyMatrix(load(chosen));
  if (['format', 'shape', 'data'].every((name) => names.includes(name))) return readSparse(load, names);
  if (names.length === 1) return npyMatrix(load(names[0]));
  throw new InputError(message`The archive holds the arrays ${quoteAll(names)}. Choose the payoffs with
    ${setting('array')}.`);
}

function readSparse(load: LoadArray, names: readonly string[]): CsrMatrix {
  const shape = npyNumbers(load('shape'));
  if (shape.length !== 2 || !shape.every(Number.isInteger)) {
    throw new InputError('The shape of the sparse array must be two whole numbers, as that of a matrix is.');
  }
  const [rows, cols] = shape;
  checkSize(rows, cols, 0);
  // The format's name is saved as bytes or as UTF-32.
  const format = String.fromCharCode(...load('format').body.subarray(0, 16).filter(Boolean));
  const stored = load('data');
  const data = npyNumbers(stored);
  const loadIndices = (name: string, length: number): Float64Array => {
    const indices = npyNumbers(load(name));
    if (indices.length === length) return indices;
    throw new InputError(`The sparse matrix is damaged: ${quote(name)} has ${indices.length} entries, not ${length}.`);
  };

  const triplets = new Triplets();
  if (format === 'coo') {
    const coords = names.includes('coords') ? loadIndices('coords', 2 * data.length) : undefined;
    const rowOf = coords ?? loadIndices('row', data.length);
    const columnOf = coords?.subarray(data.length) ?? loadIndices('col', data.length);
    for (const [entry, value] of data.entries()) triplets.add(rowOf[entry], columnOf[entry], value);
  } else if (format === 'csc') {
    const rowOf = loadIndices('indices', data.length);
    forEachCompressed(npyNumbers(load('indptr')), cols, data.length, (column, entry) =>
      triplets.add(rowOf[entry], column, data[entry]),
    );
  } else if (format === 'csr' || format === 'bsr') {
    // CSR is BSR with blocks of 1×1.
    const [blocks, height = 1, width = 1] = stored.shape;
    const columnOf = loadIndices('indices', blocks);
    const area = height * width;
    forEachCompressed(npyNumbers(load('indptr')), rows / height, blocks, (row, block) => {
      for (let at = 0; at < area; at++) {
        const column = columnOf[block] * width + (at % width);
        triplets.add(row * height + Math.floor(at / width), column, data[block * area + at]);
      }
    });
  } else if (format === 'dia') {
    const [diagonals, length] = stored.shape;
    for (const [diagonal, offset] of loadIndices('offsets', diagonals).entries()) {
      for (let column = Math.max(0, offset); column < Math.min(cols, length, rows + offset); column++) {
        triplets.add(column - offset, column, data[diagonal * length + column]);
      }
    }
  } else {
    throw new InputError(`The sparse format ${quote(format)} is unknown. Save matrix.tocsr() instead.`);
  }
  return triplets.toCsr(rows, cols);
}
