import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { SolveOptions } from 'saddlepoint';
import type { Whole } from '../node/whole.js';

export const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** Runs a script of bench/node on the built package, and returns what it prints. */
export function inNode<Result>(script: string, ...args: (string | number)[]): Result {
  const env = { ...process.env, TSX_TSCONFIG_PATH: pathOf('../tsconfig.json') };
  const command = ['--import', 'tsx', pathOf(`../node/${script}.ts`), ...args.map(String)];
  return JSON.parse(execFileSync(process.execPath, command, { env, encoding: 'utf8' }));
}

/** A page cannot see its peak memory, so that is measured in Node. */
export function measureWhole(kind: string, argument: number | string, options: SolveOptions = {}): Whole {
  return inNode('whole', kind, argument, JSON.stringify(options));
}
