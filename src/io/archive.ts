import CRC32 from 'crc-32';
import { Gunzip, unzipSync } from 'fflate';
import { InputError } from '../base/errors.js';
import { joinBytes } from './bytes.js';
import { causeOf } from './messages.js';
import { MAX_FILE_BYTES } from './sizes.js';

/** Deflate cannot pack tighter than this, so a larger claim is false. */
const BEST_DEFLATE_RATIO = 1032;

const DIRECTORY_ENTRY = 0x02014b50;
/** A gzip file is unpacked this many bytes at a time, so that one which grows too large is stopped early. */
const GZIP_STEP = 2 ** 16;

/** The names of a zip archive's members. Nothing is unpacked. */
export function zipNames(bytes: Uint8Array): string[] {
  const names: string[] = [];
  unzip(bytes, (name) => {
    names.push(name);
    return false;
  });
  return names;
}

/** Unpacks the wanted members, each checked against the checksum that the archive gives for it. */
export function unzip(bytes: Uint8Array, isWanted: (name: string) => boolean): Record<string, Uint8Array> {
  let claimed = 0;
  const files = unpacking(() =>
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (!isWanted(name)) return false;
        claimed += originalSize;
        checkClaim(claimed, bytes.length);
        return true;
      },
    }),
  );
  const listed = listedChecksums(bytes);
  for (const [name, file] of Object.entries(files)) {
    if (!listed.has(crc32(file))) throw damaged(`wrong checksum for ${name}`);
  }
  return files;
}

/** Unpacks and joins every member of a gzip file, each checked against the checksum and the size at its end. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  return unpacking(() => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    checkClaim(view.getUint32(bytes.length - 4, true), bytes.length);
    const pieces: Uint8Array[] = [];
    let [checksum, memberSize, size] = [0, 0, 0];
    const stream = new Gunzip((piece) => {
      pieces.push(piece);
      [checksum, memberSize, size] = [CRC32.buf(piece, checksum), memberSize + piece.length, size + piece.length];
      checkClaim(size, bytes.length);
    });
    const endMember = (end: number): void => {
      if (checksum !== view.getInt32(end - 8, true) || memberSize !== view.getUint32(end - 4, true))
        throw new Error('wrong checksum');
      [checksum, memberSize] = [0, 0];
    };
    stream.onmember = endMember;
    for (let at = 0; at < bytes.length; at += GZIP_STEP)
      stream.push(bytes.subarray(at, at + GZIP_STEP), at + GZIP_STEP >= bytes.length);
    endMember(bytes.length);
    return joinBytes(pieces);
  });
}

function checkClaim(unpacked: number, packed: number): void {
  if (unpacked > packed * BEST_DEFLATE_RATIO) throw new Error(`${packed} bytes cannot unpack to ${unpacked}`);
  if (unpacked > MAX_FILE_BYTES) {
    throw new InputError(`The archive unpacks to ${unpacked} bytes, which is too large: the limit is 2 GiB.`);
  }
}

function unpacking<Result>(unpack: () => Result): Result {
  try {
    return unpack();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(causeOf(error));
  }
}

function damaged(cause: string): InputError {
  return new InputError(`The archive is damaged or cut short (${cause}). Save or download it again.`);
}

/** Reads the checksums in a zip's directory. fflate does not check them, and a flipped bit would change a payoff. */
function listedChecksums(zip: Uint8Array): Set<number> {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const checksums = new Set<number>();
  for (let at = zip.indexOf(0x50); at >= 0 && at + 20 <= zip.length; at = zip.indexOf(0x50, at + 1)) {
    if (view.getUint32(at, true) === DIRECTORY_ENTRY) checksums.add(view.getUint32(at + 16, true));
  }
  return checksums;
}

function crc32(bytes: Uint8Array): number {
  return CRC32.buf(bytes) >>> 0;
}
