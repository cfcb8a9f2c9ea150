import { adapter } from './adapter.js';
import { benchmark } from './benchmark.js';
import { formula, formulaFile } from './formula.js';
import { game } from './game.js';
import { paths } from './paths.js';
import { poker } from './poker.js';
import { race } from './race.js';
import { ranking } from './ranking.js';
import { robust } from './robust.js';

export const JOBS = { adapter, benchmark, formula, formulaFile, game, paths, poker, race, ranking, robust };
