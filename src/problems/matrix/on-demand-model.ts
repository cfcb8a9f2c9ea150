import { allocateDense } from '../../backend/cpu/placement.js';
import { dot, largest } from '../../backend/cpu/vectors.js';
import { MAX_ENTRIES } from '../../backend/limits.js';
import type { Vec } from '../../backend/types.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { complete, Lazy, type Task } from '../../base/task.js';
import type { ReadMatrix } from '../../input/copies.js';
import { fromFilled } from '../../input/dense.js';
import { type EntrySource, PacedCalls, storeEntries } from '../../input/entries.js';
import { weightsOn } from '../../methods/double-oracle.js';
import type { Gradient, Model, Scanner } from '../../model/model.js';
import { buildModel } from '../../model/parts.js';
import { bothOf, type Evaluation, eachOf, OTHER, type Pair, type Point, type Side } from '../../model/point.js';
import { simplex } from '../../sets/simplex.js';
import { type Mix, PayoffLines, type Scanned } from './payoff-lines.js';
import { AS_STRATEGIES, checkMagnitude, GAME_ACCURACY, STAKE_PER_DISTANCE } from './strategies.js';

/** A solve keeps this many payoffs of recent rows, and as many of recent columns: 128 MiB each. */
const MOST_KEPT_ENTRIES = 2 ** 24;
/** The rows and the columns must give the same value to this share of its terms. */
const AGREEMENT = 1e-10;

type StoredModel = (read: ReadMatrix) => Model;

/** What a scan found beside the field. */
interface Findings {
  /** The payoff of the likeliest pair. The field is measured from it, which changes no regret. */
  readonly level: number;
  readonly noise: Pair<number>;
  readonly stake: number;
}

/** A matrix game whose payoffs are computed on demand. `storedModel` makes the model of a subgame, or of the stored game. */
export function onDemandModel(source: EntrySource, storedModel: StoredModel): Model {
  const { rows, cols } = source;
  const sets = { x: simplex(cols), y: simplex(rows) };
  function* store(): Task<Model> {
    const read = yield* storeEntries(source, true);
    checkMagnitude(read.matrix.largest, read.least, read.greatest);
    return storedModel(read);
  }
  const stored = rows * cols <= MAX_ENTRIES ? new Lazy(store()) : undefined;

  function modelKeeping(entries: number): Model {
    const scanner = new PayoffScanner(source, storedModel, entries);
    const value = (at: Evaluation): number => scanner.findingsAt(at).level + dot(at.x, at.field.x);
    const stakeAt = (at: Evaluation): number => scanner.findingsAt(at).stake;
    const field = (): Pair<Gradient> => bothOf((side: Side): Gradient => scanner.gradient(side));
    return buildModel(
      { sets, muX: 0, muY: 0, matrices: [], field, scanner, value },
      {
        setUp: { stored, scanning: (): Model => modelKeeping(MOST_KEPT_ENTRIES) },
        proof: { noiseAt: (at: Evaluation): Pair<number> => scanner.findingsAt(at).noise },
        stopping: { payoffs: { range: Infinity, accuracy: GAME_ACCURACY, stakeAt, modest: 0 } },
        strategy: { preferredMethod: 'double-oracle' },
        result: AS_STRATEGIES,
      },
    );
  }
  return modelKeeping(0);
}

class PayoffScanner implements Scanner {
  private readonly calls = new PacedCalls();
  private readonly lines: Pair<PayoffLines>;
  private readonly findings = new WeakMap<Point, Findings>();
  /** The last subgame's payoffs, and the place of each of its strategies in them. */
  private last = { places: bothOf((): Map<number, number> => new Map()), payoffs: new Float64Array(0) };

  constructor(
    private readonly source: EntrySource,
    private readonly storedModel: StoredModel,
    keptEntries: number,
  ) {
    const { rows, cols, entry } = source;
    this.lines = {
      x: new PayoffLines(cols, 1, (j: number, i: number): number => entry(i, j), this.calls, keptEntries),
      y: new PayoffLines(rows, -1, entry, this.calls, keptEntries),
    };
  }

  get entriesRead(): number {
    return this.calls.count;
  }

  findingsAt({ field }: Evaluation): Findings {
    return this.findings.get(field) as Findings;
  }

  gradient(side: Side): Gradient {
    return (out: Vec, own: Vec, other: Vec): void => {
      const scanning = this.lines[side].scan(mixOf(own as Float64Array), mixOf(other as Float64Array), 0);
      (out as Float64Array).set(complete(scanning).costs);
    };
  }

  *scan({ x, y }: Point): Task<Evaluation> {
    const mixes = { x: mixOf(x), y: mixOf(y) };
    const top = bothOf((side: Side): number => largest(mixes[side].weights));
    const likeliest = bothOf((side: Side): number => mixes[side].strategies[mixes[side].weights.indexOf(top[side])]);
    const one = new Float64Array(1);
    yield* this.calls.fill(one, (): number => this.source.entry(likeliest.y, likeliest.x));
    const [level] = one;
    const found = yield* eachOf(
      (side: Side): Task<Scanned> => this.lines[side].scan(mixes[side], mixes[OTHER[side]], level),
    );
    const field = { x: found.x.costs, y: found.y.costs };
    const { terms, widest, weightiest } = found.x;
    const mean = (side: Side): number => dot(mixes[side].weights, weightsOn(field[side], mixes[side].strategies));
    if (Math.abs(mean('x') + mean('y')) > AGREEMENT * terms) {
      throw new InputError(message`payoff.entry gave different numbers for the same i and j. It must give the same
        every time: if it simulates, seed it by i and j.`);
    }
    const finest = Math.min(found.x.finest, found.y.finest);
    const inPlay = Math.min((STAKE_PER_DISTANCE * weightiest) / (top.x * top.y), widest);
    const stake = Math.max(inPlay, finest < Infinity ? finest : 0);
    this.findings.set(field, { level, noise: { x: found.x.noise, y: found.y.noise }, stake });
    return { x, y, field };
  }

  *subgame(strategies: Pair<readonly number[]>, near: Evaluation): Task<Model> {
    const [{ x: columns, y: rows }, { places, payoffs: before }] = [strategies, this.last];
    const [width, payoffs] = [columns.length, new Float64Array(rows.length * columns.length)];
    const oldPlaces = columns.map((j: number): number => places.x.get(j) ?? -1);
    const all = [...columns.keys()];
    const added = all.filter((q: number): boolean => oldPlaces[q] < 0);
    for (const [p, i] of rows.entries()) {
      const [row, old] = [payoffs.subarray(p * width, (p + 1) * width), places.y.get(i)];
      const missing = old === undefined ? all : added;
      const values = new Float64Array(missing.length);
      yield* this.calls.fill(values, (k: number): number => this.source.entry(i, columns[missing[k]]));
      if (old !== undefined)
        for (const q of all) if (oldPlaces[q] >= 0) row[q] = before[old * places.x.size + oldPlaces[q]];
      for (const [k, q] of missing.entries()) row[q] = values[k];
    }
    const placesOf = (side: Side): Map<number, number> =>
      new Map(strategies[side].map((strategy: number, k: number): [number, number] => [strategy, k]));
    this.last = { places: bothOf(placesOf), payoffs };
    const [room, { level }] = [allocateDense(rows.length, width), this.findingsAt(near)];
    for (let k = 0; k < payoffs.length; k++) room.data[k] = payoffs[k] - level;
    const read = fromFilled(rows.length, width, room, true);
    checkMagnitude(read.matrix.largest, read.least + level, read.greatest + level);
    return this.storedModel(read);
  }
}

function mixOf(weights: Float64Array): Mix {
  const strategies: number[] = [];
  for (let i = 0; i < weights.length; i++) if (weights[i] !== 0) strategies.push(i);
  return { strategies, weights: weightsOn(weights, strategies) };
}
