// npm run bench:fuzz -- [COUNT] [FIRST SEED]: random programs in wild units against HiGHS.
import { solve } from 'saddlepoint';
import { loadHighs } from '../peers.js';
import { faultOf, randomProgram } from './random.js';

const [count = 20_000, first = 1] = process.argv.slice(2).map(Number);
const highs = await loadHighs();
const tally: Record<string, number> = { faults: 0 };
for (let seed = first; seed < first + count; seed++) {
  const program = randomProgram(highs, seed);
  const fault = faultOf(program, await solve(program.problem, { maxGradients: 2e4 }));
  tally[program.expected.status] = (tally[program.expected.status] ?? 0) + 1;
  if (!fault) continue;
  tally.faults++;
  console.log(`seed ${seed}: ${fault}`);
}
console.log(tally);
process.exitCode = Number(tally.faults > 0);
