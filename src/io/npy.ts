import { MAX_ENTRIES } from '../backend/limits.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import type { DenseMatrix } from '../input/types.js';
import { quote } from './messages.js';
import { checkSize } from './sizes.js';
import { notFinite } from './triplets.js';

/** An array of a .npy file, not yet converted. */
export interface NpyArray {
  readonly dtype: string;
  readonly shape: readonly number[];
  readonly fortranOrder: boolean;
  readonly body: Uint8Array;
}

type ReadElement = (view: DataView, offset: number, littleEndian: boolean) => number;

export const NPY_MAGIC = '\x93NUMPY';

const ELEMENT_READERS: Partial<Record<string, ReadElement>> = {
  b1: (view, offset) => view.getUint8(offset),
  u1: (view, offset) => view.getUint8(offset),
  i1: (view, offset) => view.getInt8(offset),
  u2: (view, offset, little) => view.getUint16(offset, little),
  i2: (view, offset, little) => view.getInt16(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  f2: (view, offset, little) => halfFloat(view.getUint16(offset, little)),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
};

/** Splits a .npy file into its header's fields and its body. */
export function parseNpy(bytes: Uint8Array): NpyArray {
  const version = bytes[6];
  if (bytes.length < 12 || String.fromCharCode(...bytes.subarray(0, 6)) !== NPY_MAGIC || version < 1 || version > 3) {
    throw new InputError('This is not a NumPy .npy file of version 1 to 3. Write it with numpy.save.');
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [start, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const header = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, 2 ** 16)));
  const dtype = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)/.exec(header);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header);
  const shape = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header);
  if (!dtype || !order || !shape) throw new InputError('The header of the .npy file is damaged or cut short.');
  return {
    dtype: dtype[1] ?? 'structured',
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    fortranOrder: order[1] === 'True',
    body: bytes.subarray(start + length),
  };
}

/** Converts an array's elements to numbers in C order, whichever way they are stored. */
export function npyNumbers({ dtype, shape, fortranOrder, body }: NpyArray): Float64Array {
  const [, byteOrder, kind, width] = /^([<>|=]?)([a-z])(\d+)$/.exec(dtype) ?? [];
  const read = ELEMENT_READERS[`${kind}${width}`];
  if (!read) {
    const what = kind === 'c' ? 'complex numbers' : `the dtype ${quote(dtype)}`;
    throw new InputError(`The array has ${what}, which cannot be read. Save real numbers: array.astype(float).`);
  }
  const length = shape.reduce((product, size) => product * size, 1);
  const size = Number(width);
  if (length > MAX_ENTRIES)
    throw new InputError(`An array of ${length} entries is too large: the limit is ${MAX_ENTRIES}.`);
  if (body.length !== length * size) {
    const fault = body.length < length * size ? 'is cut short' : 'holds more than one array, or is damaged';
    throw new InputError(`The file ${fault}: its header promises ${length * size} bytes of data, not ${body.length}.`);
  }
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  const little = byteOrder !== '>';
  const values = new Float64Array(length);
  for (let at = 0; at < length; at++) {
    values[at] = read(view, (fortranOrder ? fortranPosition(at, shape) : at) * size, little);
  }
  return values;
}

export function npyMatrix(array: NpyArray): DenseMatrix {
  if (array.shape.length !== 2) {
    throw new InputError(message`The array has shape (${array.shape.join(', ')}), but a matrix has two dimensions. Save
      the row player's payoffs alone, as rows × columns.`);
  }
  const [rows, cols] = array.shape;
  checkSize(rows, cols);
  const data = npyNumbers(array);
  const bad = data.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw notFinite(Math.floor(bad / cols), bad % cols, data[bad]);
  return { rows, cols, data };
}

function fortranPosition(positionInC: number, shape: readonly number[]): number {
  let position = 0;
  for (let axis = shape.length - 1, rest = positionInC; axis >= 0; axis--) {
    position = position * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return position;
}

/** Decodes a float16, since Node 20 has no DataView.getFloat16. */
function halfFloat(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  if (exponent === 0x1f) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}
