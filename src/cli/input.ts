import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../base/errors.js';
import type { ReadOptions } from '../io/index.js';
import { causeOf } from '../io/messages.js';
import { checkFileSize } from '../io/open.js';
import { warn } from './terminal.js';

/** This many bytes tell text from the binary formats. */
const HEAD_BYTES = 16;

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** A file-system error in plain words. */
export function fileFault(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? causeOf(error);
}

/** The bytes of a file, or of standard input for `-`. */
export async function readInput(path: string, format?: ReadOptions['format']): Promise<Uint8Array> {
  if (path === '-' && process.stdin.isTTY) warn('note', 'Type or paste the input, then press Ctrl-D.');
  try {
    if (path === '-') return await readStream(process.stdin, format);
    const status = await stat(path);
    return await (status.isFile() ? readSized(path, status.size, format) : readStream(createReadStream(path), format));
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${nameOf(path)}: ${error.message}`);
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  }
}

async function readSized(path: string, size: number, format: ReadOptions['format']): Promise<Uint8Array> {
  if (size > 0) checkFileSize(await buffer(createReadStream(path, { end: HEAD_BYTES - 1 })), size, format);
  return readFile(path);
}

/** Reads a stream up to the size limit, so that an endless one cannot fill the memory. */
async function readStream(stream: AsyncIterable<Buffer>, format: ReadOptions['format']): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    length += chunk.length;
    checkFileSize(chunks[0], length, format);
  }
  return Buffer.concat(chunks);
}

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

export function readOptions(path: string, flags: ReadOptions): ReadOptions {
  const { format, encoding, delimiter, decimal, header, rowLabels, skipRows, sheet, range } = flags;
  return { name: nameOf(path), format, encoding, delimiter, decimal, header, rowLabels, skipRows, sheet, range };
}
