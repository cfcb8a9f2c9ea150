import { constants, fstatSync, type Stats } from 'node:fs';
import { access, mkdtemp, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import type { RunFlags } from './flags.js';
import { fileFault } from './input.js';
import { warn } from './terminal.js';

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;
const FILE_FLAGS = ['output', 'history', 'plot'] as const;

/** Refuses, before any work is done, a destination that cannot be written or that would destroy another file. */
export async function checkDestinations(input: string, { output, history, plot, start }: RunFlags): Promise<void> {
  if (output !== undefined) await checkDestination('--output', output, [input]);
  if (history !== undefined) await checkDestination('--history', history, [input, output, start]);
  if (plot === undefined) return;
  if (!/\.svg$/i.test(plot))
    throw new InputError(`Cannot write --plot ${plot}: a plot is an SVG file, so end it in .svg.`);
  await checkDestination('--plot', plot, [input, output, history, start]);
}

async function checkDestination(flag: string, path: string, others: readonly (string | undefined)[]): Promise<void> {
  const refusal = (cause: string): InputError => new InputError(`Cannot write ${flag} ${path}: ${cause}.`);
  if (path === '' || path === '-') throw refusal('give the name of a file; --json prints the result');
  if (/\.(?:xlsx?|np[yz])$/i.test(path)) throw refusal('only JSON and CSV are written, so end it in .json or .csv');
  const existing = await statIfAny(path);
  if (existing?.isDirectory() || /[\\/]$/.test(path)) throw refusal('it is a folder');
  const isSame = (stats: Stats | undefined): boolean =>
    existing?.isFile() === true && existing.ino !== 0 && stats?.ino === existing.ino && stats.dev === existing.dev;
  for (const other of others) {
    if (other === undefined || existing?.isFile() === false) continue;
    if (other === '-') {
      if (isSame(fstatSync(STANDARD_INPUT))) throw refusal('that would overwrite the file on standard input');
    } else if (isSame(await statIfAny(other)) || resolve(other) === resolve(path)) {
      throw refusal(`that would overwrite ${other}`);
    }
  }
  if (isSame(fstatSync(STANDARD_OUTPUT))) throw refusal('standard output already goes there; --json prints the result');
  try {
    await access(existing ? path : `${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw refusal(fileFault(error));
  }
}

/** Saves the files that the flags ask for. Returns where --output ended up, and whether all went where they should. */
export async function saveFiles(
  flags: RunFlags,
  contents: Partial<Record<(typeof FILE_FLAGS)[number], (path: string) => string | Promise<string>>>,
): Promise<{ output?: string; isComplete: boolean }> {
  const saved: Partial<Record<keyof typeof contents, string>> = {};
  for (const flag of FILE_FLAGS) {
    const [path, write] = [flags[flag], contents[flag]];
    if (path !== undefined && write) saved[flag] = await save(path, await write(path));
  }
  return { output: saved.output, isComplete: FILE_FLAGS.every((flag) => saved[flag] === flags[flag]) };
}

/** Saves a file, or else a copy wherever one can be had. Returns the path that it got, if any. */
async function save(path: string, text: string): Promise<string | undefined> {
  try {
    await replace(path, text);
    return path;
  } catch (error) {
    warn('error', `Cannot write ${path}: ${fileFault(error)}.`);
  }
  try {
    const copy = join(await mkdtemp(join(tmpdir(), 'saddlepoint-')), basename(path));
    await writeFile(copy, text);
    warn('note', `The file was saved as ${copy} instead.`);
    return copy;
  } catch {
    warn('note', 'No copy could be saved either, so its contents follow here.');
    process.stderr.write(text);
    return undefined;
  }
}

/** Writes beside the file and then renames, so that a failed write leaves an earlier result whole. */
async function replace(path: string, text: string): Promise<void> {
  const existing = await statIfAny(path);
  if (!existing?.isFile()) return writeFile(path, text);
  const target = await realpath(path);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(draft, text, { mode: existing.mode });
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

function statIfAny(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}
