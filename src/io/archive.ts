import CRC32 from 'crc-32';
import { gunzipSync, unzipSync } from 'fflate';
import { InputError } from '../errors.js';
import { causeOf } from './messages.js';
import { MAX_FILE_BYTES } from './sizes.js';

/** Deflate cannot pack tighter than this, so a larger claim is false. */
const BEST_DEFLATE_RATIO = 1032;

const DIRECTORY_ENTRY = 0x02014b50;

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

export function gunzip(bytes: Uint8Array): Uint8Array {
  return unpacking(() => {
    const trailer = new DataView(bytes.slice(-8).buffer);
    checkClaim(trailer.getUint32(4, true), bytes.length);
    const file = gunzipSync(bytes);
    if (crc32(file) !== trailer.getUint32(0, true)) throw new Error('wrong checksum, or several files joined');
    return file;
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

/** fflate neither checks nor shows checksums, and a flipped bit would change a payoff unseen. */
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
