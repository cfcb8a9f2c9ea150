// Prints JSON: one quadratic game on default options and by iterating alone.
import { QUADRATIC_GAMES } from '../quadratic-games.js';
import { againstIterating } from './processor-time.js';

const { solution: _, ...times } = await againstIterating(QUADRATIC_GAMES[process.argv[2]]());
console.log(JSON.stringify(times));
