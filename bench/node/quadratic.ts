// Prints JSON: one quadratic game on default options and by iterating alone.
import { box, type Problem, quadraticGame } from 'saddlepoint';
import { sparse, uniform } from '../games.js';
import { QUADRATIC_GAMES } from '../quadratic-games.js';
import { againstIterating } from './processor-time.js';

const { kind, side, curvature, bound = Infinity } = QUADRATIC_GAMES[process.argv[2]];
const A = kind === 'dense' ? uniform(side, side) : sparse(side);
const data = Float64Array.from(A.data, (entry: number): number => (kind === 'dense' ? entry / Math.sqrt(side) : entry));
const [b, c, set] = [uniform(1, side, 2).data, uniform(1, side, 3).data, box(new Array(side).fill(-bound), bound)];
const build = (): Problem =>
  quadraticGame({ A: { ...A, data: data.subarray() }, P: curvature, Q: curvature, b, c, X: set, Y: set });
const { solution: _, ...times } = await againstIterating(build);
console.log(JSON.stringify(times));
