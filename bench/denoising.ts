// Prints the gradients that examples/denoise.js takes, and those of its twin with a stored sparse matrix.
// Run: npm run build && npx tsx --tsconfig bench/tsconfig.json bench/denoising.ts [side]
import { box, quadraticGame, solveSync } from 'saddlepoint';
import { differences, testImage } from '../examples/images/total-variation.js';
import { processorTime } from './node/processor-time.js';
import { sparseDifferences } from './unstored-games.js';

const side = Number(process.argv[2] ?? 1024);
const b = testImage(side).noisy.map((level: number): number => -level);
const Y = box(new Float64Array(2 * side * (side - 1)).fill(-0.1), 0.1);
for (const [name, make] of Object.entries({ operator: differences, sparse: sparseDifferences })) {
  const started = processorTime();
  const options = { tolerance: (side / 255) ** 2 / 2, threads: 1, maxSeconds: 120 };
  const { status, method, finish, gradients, value } = solveSync(quadraticGame({ A: make(side), P: 1, b, Y }), options);
  const seconds = ((processorTime() - started) / 1000).toFixed(1);
  console.log(`${name}: ${status} by ${finish ?? method} at ${value}, ${gradients} gradients, ${seconds} s`);
}
