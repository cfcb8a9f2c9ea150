// Prints JSON: one dense quadratic game with little curvature, against NumPy's solve of its linear system.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { quadraticGame, solve } from 'saddlepoint';
import { uniform } from '../games.js';
import { check } from '../timing.js';

export interface DenseDuel {
  readonly ours: number;
  readonly how: string;
  /** This is absent where no Python has NumPy. */
  readonly numpy?: number;
}

interface NumpyAnswer {
  readonly milliseconds: number;
  readonly solution: readonly number[];
}

/** A system's package of NumPy serves only the system's Python, which may not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3'];

function solveByNumpy(n: number, curvature: number, arrays: readonly Float64Array[]): NumpyAnswer | undefined {
  const python = PYTHONS.find((name: string): boolean => spawnSync(name, ['-c', 'import numpy']).status === 0);
  if (!python) return undefined;
  const script = fileURLToPath(new URL('numpy-solve.py', import.meta.url));
  const input = Buffer.concat(
    arrays.map(
      ({ buffer, byteOffset, byteLength }: Float64Array): Buffer => Buffer.from(buffer, byteOffset, byteLength),
    ),
  );
  return JSON.parse(execFileSync(python, [script, String(n), String(curvature)], { input, encoding: 'utf8' }));
}

async function duel(n: number, curvature: number): Promise<DenseDuel> {
  const data = uniform(n, n).data.map((entry: number): number => entry / Math.sqrt(n));
  const [b, c] = [uniform(1, n, 2).data, uniform(1, n, 3).data];
  const started = performance.now();
  const problem = quadraticGame({ A: { rows: n, cols: n, data }, P: curvature, Q: curvature, b, c });
  const { status, x, y, finish, method } = await solve(problem);
  const ours = performance.now() - started;
  check(status === 'converged', status);
  const peer = solveByNumpy(n, curvature, [data, b, c]);
  if (peer) {
    const errors = [...x, ...y].map((entry: number, i: number): number => entry - peer.solution[i]);
    check(Math.hypot(...errors) <= 1e-6 * Math.hypot(...peer.solution), 'NumPy finds another point');
  }
  return { ours, how: finish ?? method, numpy: peer?.milliseconds };
}

console.log(JSON.stringify(await duel(Number(process.argv[2]), Number(process.argv[3]))));
