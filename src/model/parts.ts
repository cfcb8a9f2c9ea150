import type { Text } from '../base/message.js';
import { finished, type Task } from '../base/task.js';
import type { Model, Oracle, Parts, Source, Stopping, UserView } from './model.js';
import type { Evaluation, Point } from './point.js';

/** The members that a family gives of each part. */
export type Offers = { readonly [Name in keyof Parts]?: Partial<Parts[Name]> };

/** The members of an oracle that have no default. */
type Core = Omit<Oracle, 'source' | 'user'> & Partial<Oracle>;

const DEFAULTS: Parts = {
  setUp: {
    rescaled: (): Task<undefined> => finished(undefined),
    projectable: (): Task<undefined> => finished(undefined),
  },
  proof: { deficits: { x: 0, y: 0 } },
  stopping: { whyStalled: (): undefined => undefined },
  strategy: { preferredMethod: 'minimax-appa', exactFinishes: (): [] => [] },
  result: { remarks: (): [] => [], fields: (): object => ({}), pointFromFields: (): undefined => undefined },
};
const AS_POSED = { own: (point: Point): Point => point, violation: (): number => 0, fields: DEFAULTS.result.fields };

/** The base of a model that is a class. Its parts start as the defaults. */
export class DefaultParts implements Parts {
  readonly source: Source = {};
  readonly setUp: Parts['setUp'] = DEFAULTS.setUp;
  readonly proof: Parts['proof'] = DEFAULTS.proof;
  readonly stopping: Parts['stopping'] = DEFAULTS.stopping;
  readonly strategy: Parts['strategy'] = DEFAULTS.strategy;
  readonly result: Parts['result'] = DEFAULTS.result;
}

/** Adds offers to a model that is still being built, and returns it. */
export function offer<Kind extends Parts>(model: Kind, offers: Offers): Kind {
  for (const name in offers) {
    const part = name as keyof Parts;
    (model as Record<keyof Parts, object>)[part] = { ...model[part], ...offers[part] };
  }
  return model;
}

/** The user's view of a model that relaxes nothing. */
export function asPosed({ sets, muX, muY }: Pick<Oracle, 'sets' | 'muX' | 'muY'>): UserView {
  const { own, violation, fields } = AS_POSED;
  return { sets, moduli: { x: muX, y: muY }, isRelaxed: false, own, violation, fields };
}

/** What a model knows of its offsets, for the same problem in variables that `restore` leads back from. */
export function stoppingThrough(
  { growth, excessAt, whyStalled }: Stopping,
  restore: (point: Point) => Point,
): Stopping {
  return {
    growth,
    excessAt: excessAt && ((point: Point, start: Point): number => excessAt(restore(point), restore(start))),
    whyStalled: (at: Evaluation): Text | undefined => whyStalled({ ...restore(at), field: restore(at.field) }),
  };
}

export function oracleOf(core: Core): Oracle {
  return { source: {}, user: asPosed(core), ...core };
}

export function buildModel(core: Core & Pick<Model, 'value'>, offers: Offers): Model {
  return offer({ ...oracleOf(core), ...DEFAULTS, value: core.value }, offers);
}
