import { adapter } from './adapter.js';
import { benchmark } from './benchmark.js';
import { game } from './game.js';
import { paths } from './paths.js';
import { race } from './race.js';
import { robust } from './robust.js';

export const JOBS = { adapter, benchmark, game, paths, race, robust };
