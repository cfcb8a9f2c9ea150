import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { RESCUE } from '../support/solve.js';

const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export const fixturePath = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** Runs the built command. `onStart` gets the child process; `stdin` is a file descriptor to read instead of `input`. */
export function saddlepoint(args, { input = '', stdin = 'pipe', cwd, env, nodeArgs = [], onStart } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, COMMAND, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: [stdin, 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  // A command that refuses its flags exits without reading.
  child.stdin?.on('error', () => {}).end(input);
  onStart?.(child);
  return new Promise((resolve, reject) =>
    child.on('close', (code) => {
      const printed = output.stdout + output.stderr;
      if (RESCUE.test(printed)) reject(new Error(`A rescue was needed:\n${printed}`));
      else resolve({ code, ...output });
    }),
  );
}

/** A folder with these files in it, removed after the test. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'saddlepoint-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
