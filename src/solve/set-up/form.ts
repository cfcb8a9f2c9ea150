import { MAX_ENTRIES } from '../../backend/limits.js';
import { InputError } from '../../base/errors.js';
import { mention, message, type Text } from '../../base/message.js';
import { finished, Lazy } from '../../base/task.js';
import { countPlayed } from '../../methods/double-oracle.js';
import { nameOf } from '../../methods/table.js';
import type { Model } from '../../model/model.js';
import type { Pair, Point } from '../../model/point.js';
import type { Settings } from '../options.js';

/** A game is stored once a double oracle would have computed this share of its entries. */
const STORED_FROM = 1 / 4;
/** Even an easy game takes about this many rows and as many columns. */
const LEAST_LINES = 16;
/** A game with more entries than this is stored only when its support has proved to be large. */
const MOST_STORED_UNTRIED = 2 ** 24;

/**
 * The model that a solve works on, if that is not the posed one: the prepared model, or a matrix game in the form that
 * the options call for, which is stored or scanned.
 * @throws InputError if no form suits the options.
 */
export function formFor(model: Model, settings: Settings, start: Point): Lazy<Model> | undefined {
  const { prepared, stored, scanning } = model.setUp;
  const isNamed = settings.method === 'double-oracle';
  if (!scanning || !(model.scanner || isNamed)) return prepared;
  const need = needForStoring(settings);
  if (need && isNamed)
    throw new InputError(message`${mention('method', 'double-oracle')} does not go with ${need}. Leave one out.`);
  if (need && !stored) {
    const { x, y } = model.sets;
    throw new InputError(message`${need} needs the payoffs stored, and ${y.dimension}×${x.dimension} is past the limit
      of ${MAX_ENTRIES} entries. Leave it out, and the game is solved by 'double-oracle'.`);
  }
  const isCheaperStored = !isNamed && stored && isStoredAtOnce(model, start);
  return need || isCheaperStored ? stored : new Lazy(finished(scanning()));
}

/** The first option that only a stored game can honour. */
function needForStoring({ method, backend, equilibrium, schedule, measure }: Settings): Text | undefined {
  if (method !== 'auto' && method !== 'double-oracle') return mention('method', nameOf(method));
  if (backend === 'webgpu') return mention('backend', backend);
  if (equilibrium !== 'any') return mention('equilibrium', equilibrium);
  if (schedule === 'paper') return mention('schedule', schedule);
  return measure === 'moreau' ? mention('measure', measure) : undefined;
}

function isStoredAtOnce(model: Model, start: Point): boolean {
  const isSmall = model.sets.x.dimension * model.sets.y.dimension <= MOST_STORED_UNTRIED;
  const least = isSmall ? LEAST_LINES : 0;
  return paysToStore(model, 0, { x: Math.max(countPlayed(start.x), least), y: Math.max(countPlayed(start.y), least) });
}

/** Whether storing is cheaper than going on, after `entriesRead` and before a scan of supports of these sizes. */
export function paysToStore({ sets }: Model, entriesRead: number, played: Pair<number>): boolean {
  const [rows, cols] = [sets.y.dimension, sets.x.dimension];
  return entriesRead + played.x * rows + played.y * cols >= STORED_FROM * rows * cols;
}
