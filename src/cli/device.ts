import { execFile } from 'node:child_process';
import type { SolveOptions } from '../index.js';
import { requestDevice } from '../node.js';

/** Below this many stored entries, a solve ends before a GPU has started. */
const LEAST_ENTRIES_FOR_GPU = 2 ** 20;
const PROBE_MILLISECONDS = 10_000;

/** Requests a GPU if the back end needs one, or if one is at hand and would pay. The caller destroys it. */
export async function deviceFor(backend: SolveOptions['backend'], entries: number): Promise<GPUDevice | undefined> {
  if (backend === 'webgpu') return requestDevice();
  if (backend === 'cpu' || entries < LEAST_ENTRIES_FOR_GPU) return undefined;
  return (await hasDevice()) ? requestDevice().catch(() => undefined) : undefined;
}

/** Probes for a GPU in another process: without a driver, Dawn prints native warnings that nothing can catch. */
function hasDevice(): Promise<boolean> {
  const entry = JSON.stringify(import.meta.resolve('saddlepoint/node'));
  const probe = `import(${entry}).then((node) => node.requestDevice()).then(() => process.exit(0))`;
  return new Promise((resolve) => {
    execFile(process.execPath, ['--eval', probe], { timeout: PROBE_MILLISECONDS }, (error) => resolve(!error));
  });
}
