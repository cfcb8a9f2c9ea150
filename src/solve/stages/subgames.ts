import { mention, message } from '../../base/message.js';
import { randomStream } from '../../base/random.js';
import { MOST_STRATEGIES, StrategyPool, spreadOut, weightsOn } from '../../methods/double-oracle.js';
import type { Model, Scanner } from '../../model/model.js';
import { bothOf, type Evaluation, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { PROGRESS } from '../../model/thresholds.js';
import { readOptions } from '../options.js';
import { paysToStore } from '../set-up/form.js';
import { createJob, setUp } from '../set-up/job.js';
import type { Certified } from '../state/incumbent.js';
import type { Process } from '../state/process.js';
import type { SolveState } from '../state/state.js';
import { CONTINUE, type Decision, end } from './decision.js';

/** A subgame that its exact finishes do not solve gets this many gradients. */
const SUBGAME_GRADIENTS = 2e4;
/** A subgame that holds all the best replies is solved this many times more, to a tighter tolerance. */
const MOST_RETRIES = 2;
/** The rounds without progress after which the solve stalls. By then the subgame has had all its room for a long time. */
const PATIENCE = 1000;

interface SolvedSubgame {
  /** The subgame's solution, as a point of the whole game. */
  readonly point: Point;
  /** The tolerance that it met, or 0. */
  readonly passed: number;
}

/** The rounds of a double oracle, to the end of the solve or until the game is better stored. A scan counts as one gradient. */
export function* solveBySubgames(state: SolveState): Process<Decision> {
  const { job, incumbent, clock } = state;
  const { model, settings } = job;
  const random = randomStream(settings.seed);
  const pools = bothOf((): StrategyPool => new StrategyPool(random));
  let latest = yield* scan(state, incumbent.best.at, true);
  for (let [retries, idle, mark, passed] = [0, 0, Infinity, 0]; latest && !state.ending; idle++) {
    const { at } = latest;
    const noise = model.proof.noiseAt?.(at);
    const grew = SIDES.map((side: Side): boolean => pools[side].extend(at[side], at.field[side], noise?.[side] ?? 0));
    const played = { x: pools.x.played, y: pools.y.played };
    const isCrowded = Math.max(played.x, played.y) > MOST_STRATEGIES / 2;
    const stored = settings.method === 'auto' ? model.setUp.stored : undefined;
    if (stored && (isCrowded || paysToStore(model, (model.scanner as Scanner).entriesRead, played)))
      return yield* goOnWith(state, yield* clock.run(stored.get()));

    const { value } = incumbent.best;
    if (value < PROGRESS * mark) [mark, idle] = [value, 0];
    retries = grew.includes(true) ? 0 : retries + 1;
    // The range of the payoffs is unknown, but a subgame that holds every best reply shows all of it that matters.
    const isJudged = retries === 1 && settings.tolerance === undefined;
    if (isJudged && incumbent.adopt({ ...latest, tolerance: passed, excess: latest.value / passed })) break;
    if (retries > MOST_RETRIES || isCrowded || idle > PATIENCE) return stalled(value, retries > MOST_RETRIES);
    const strategies = bothOf((side: Side): number[] => pools[side].strategies);
    const solved = yield* solveSubgame(state, strategies, at, retries > 0 ? latest.tolerance / 4 : undefined);
    passed = solved?.passed ?? 0;
    latest = solved && (yield* scan(state, solved.point));
  }
  return CONTINUE;
}

/** Certifies and reports a point. The result is undefined if the solve is interrupted first. */
function* scan(
  { job, incumbent, budget, clock }: SolveState,
  point: Point,
  isStart = false,
): Process<Certified | undefined> {
  const at = yield* clock.run((job.model.scanner as Scanner).scan(point), isStart);
  if (!at) return undefined;
  budget.gradients++;
  const checked = incumbent.certify({ at, working: at });
  incumbent.report(checked);
  return checked;
}

/** Solves the game on some strategies, starting from `at`. */
function* solveSubgame(
  { job, clock, warnings, solveOnCpu }: SolveState,
  strategies: Pair<readonly number[]>,
  at: Evaluation,
  tolerance: number | undefined,
): Process<SolvedSubgame | undefined> {
  const subgame = yield* clock.run((job.model.scanner as Scanner).subgame(strategies, at));
  if (!subgame) return undefined;
  const settings = readOptions('solve', {
    backend: 'cpu',
    threads: job.settings.threads,
    maxGradients: SUBGAME_GRADIENTS,
    tolerance: tolerance === undefined ? undefined : Math.max(tolerance, Number.MIN_VALUE),
    x0: weightsOn(at.x, strategies.x),
    y0: weightsOn(at.y, strategies.y),
  });
  const found = yield* solveOnCpu(createJob(subgame, settings, 0));
  if (clock.interruption) return undefined;
  // The last warning of a solve that fell short is only its cause, and the scan shows whether that matters.
  for (const warning of found.warnings.slice(0, found.status === 'converged' ? undefined : -1)) warnings.add(warning);
  const point = bothOf((side: Side): Float64Array => spreadOut(found[side], strategies[side], at[side].length));
  return { point, passed: found.status === 'converged' ? found.tolerance : 0 };
}

/** The stored game is solved from the user's start, since first-order methods do worse from a subgame's vertex. */
function* goOnWith({ job, clock }: SolveState, stored: Model | undefined): Process<Decision> {
  const next = stored && (yield* clock.run(setUp(createJob(stored, job.settings, job.index))));
  return next ? { kind: 'store', job: next } : CONTINUE;
}

function stalled(gap: number, byRounding: boolean): Decision {
  const level = gap.toPrecision(2);
  const cause = byRounding
    ? message`The certificate stopped at ${level}: the subgame holds every best reply, and rounding errors keep it from a
      better solution. Give a larger ${mention('tolerance')}.`
    : message`The certificate stopped at ${level}: the game needs more than the ${MOST_STRATEGIES / 2} strategies a
      side that a double oracle can play. Give a larger ${mention('tolerance')}, or a coarser game that can be stored.`;
  return end({ status: 'stalled', byRounding, cause });
}
