import { byColumns, placeAll } from '../../backend/cpu/placement.js';
import { zeros } from '../../backend/cpu/short-vectors.js';
import type { Operator } from '../../backend/operator.js';
import { InputError } from '../../base/errors.js';
import { mention, message } from '../../base/message.js';
import type { Task } from '../../base/task.js';
import { type Certificate, certificateKind } from '../../certificates/measure.js';
import { readVector } from '../../input/checks.js';
import { thinStart } from '../../methods/double-oracle.js';
import { entryOf, type MethodName, type OwnMethod } from '../../methods/table.js';
import { Evaluator } from '../../model/evaluator.js';
import { type ChangeOfVariables, type Model, shownSets, userCodeOf } from '../../model/model.js';
import { copyPoint, type Point, type Side } from '../../model/point.js';
import { composed, unchanged } from '../../model/wrappers/rescaled.js';
import type { Settings } from '../options.js';
import { chooseMethod, fastest } from './choose-method.js';
import { formFor } from './form.js';
import { type Start, usableStart } from './inner-start.js';
import { withMultipliers } from './multipliers.js';

/** A problem with its options checked. Until it is set up, the choices here may be provisional. */
export interface Job {
  readonly model: Model;
  /** The problem that the exact finishes solve: the posed one, unless it has been restated. */
  readonly statement: ChangeOfVariables<Model>;
  /** The problem that the method iterates on: the statement in its working variables. */
  readonly variables: ChangeOfVariables;
  readonly settings: Settings;
  readonly method: MethodName | OwnMethod;
  readonly kind: Certificate['kind'];
  /** The start is in the user's units, and is not yet projected. */
  readonly start: Point;
  /** The problem's place in its batch. */
  readonly index: number;
  readonly isSetUp: boolean;
  /** The solution keeps the coordinates that the model has added to the user's. */
  readonly showsAll?: boolean;
  /** The solve has worked in other variables than the user's. */
  readonly isScaled: boolean;
}

export function runsOnGpu(model: Model): boolean {
  const code = userCodeOf(model);
  return !code || code.shader !== undefined;
}

/** The matrix that the method multiplies by vectors of mostly zeros, if any. */
export function thinMatrix({ variables, method }: Pick<Job, 'variables' | 'method'>): Operator | undefined {
  return entryOf(method).keepsRegrets ? variables.model.sequenceForm?.game.coupling : undefined;
}

/** Checks the options against the problem. This takes next to no time, since the long work waits for `setUp`. */
export function createJob(posed: Model, settings: Settings, index: number): Job {
  // A user's `project` has no step size for a proximal map, and a Moreau gradient rests on f's own smoothness.
  const needsWholeField = typeof settings.method !== 'string' || settings.measure === 'moreau';
  const model = (needsWholeField && posed.setUp.unsplit?.now()) || posed;
  if (settings.backend === 'webgpu' && !runsOnGpu(model)) {
    const missing = model.source.blackBox ? "smoothGame's gradients" : "operator's products";
    throw new InputError(message`${mention('backend', 'webgpu')} needs this ${missing} as shader code. Give
      wgsl, or use 'cpu'.`);
  }
  if (settings.equilibrium !== 'any' && !model.strategy.mostEven && !model.scanner) {
    throw new InputError(
      message`${mention('equilibrium', settings.equilibrium)} is for matrix games whose entries are given. Leave it out.`,
    );
  }
  const startOf = (side: Side, given: ArrayLike<number> | undefined): Float64Array => {
    const length = shownSets(model)[side].dimension;
    const { dimension } = model.sets[side];
    const start = model.source.blackBox ? new Float64Array(dimension) : zeros(dimension);
    if (model.setUp.start) start.set(model.setUp.start[side]);
    if (given !== undefined)
      start.set(readVector(`${side}0`, given, { length, because: `${side.toUpperCase()} has dimension ${length}` }));
    return start;
  };
  const start = { x: startOf('x', settings.x0), y: startOf('y', settings.y0) };
  const { method, kind } = (formFor(model, settings, start) ? provisionalChoices : choices)(model, settings);
  const statement = unchanged(model);
  return {
    model,
    statement,
    variables: statement,
    settings,
    method,
    kind,
    start,
    index,
    isSetUp: false,
    isScaled: false,
  };
}

function choices(model: Model, settings: Settings): Pick<Job, 'method' | 'kind'> {
  return { method: chooseMethod(model, settings), kind: certificateKind(model, settings.measure) };
}

/** Nothing can be refused until the model is prepared. */
function provisionalChoices(model: Model, settings: Settings): Pick<Job, 'method' | 'kind'> {
  const method = settings.method === 'auto' ? fastest(model, settings.schedule === 'paper') : settings.method;
  return { method, kind: certificateKind(model, 'stationarity') };
}

/** Whether setting the job up may still end in a refusal. */
export function mayBeRefused({ model, settings }: Job): boolean {
  const { method, schedule, measure } = settings;
  const isProvisional = model.setUp.prepared !== undefined || model.setUp.stored !== undefined;
  return isProvisional && (method !== 'auto' || schedule === 'paper' || measure === 'moreau');
}

/** Proves the moduli, chooses the working variables, and estimates what the first certificate needs. */
export function* setUp(job: Job): Task<Job> {
  if (job.isSetUp) return job;
  const { settings } = job;
  const form = formFor(job.model, settings, job.start);
  const model = form ? yield* form.get() : job.model;
  const { method, kind } = form ? choices(model, settings) : job;
  yield* placeAll(model.matrices);
  const given = model.scanner ? { x: thinStart(job.start.x), y: thinStart(job.start.y) } : job.start;
  const usable = usableStart(model, given, settings.maxGradients);
  const { start, gradients } = withWarmMultipliers(model, settings, usable);
  const ready = yield* withStatement({ ...job, model, method, kind, start, isSetUp: true }, unchanged(model));
  if (kind !== 'gap' && model.quadratic) yield* model.quadratic.smoothness();
  const variables = { ...ready.variables, gradients: gradients + (ready.variables.gradients ?? 0) };
  const x = settings.x0 === undefined && variables.x0 ? variables.x0 : start.x;
  return { ...ready, variables, start: { x, y: start.y } };
}

/** A warm start has no multipliers. Starting them at 0 would throw the point far off, so they are worked out from it. */
function withWarmMultipliers(model: Model, { x0, y0, maxGradients }: Settings, { start, gradients }: Start): Start {
  const { user } = model;
  if (!user.isRelaxed || (x0 === undefined && y0 === undefined) || maxGradients < gradients + 4)
    return { start, gradients };
  const evaluator = new Evaluator(model);
  const own = user.own(evaluator.feasible(copyPoint(start)));
  return { start: withMultipliers(evaluator, own, true), gradients: gradients + evaluator.gradients };
}

/** The job that works on this statement of its problem, in the working variables that suit it. */
export function* withStatement(job: Job, statement: ChangeOfVariables<Model>): Task<Job> {
  const { settings, method } = job;
  const { model } = statement;
  yield* placeAll(model.matrices);
  const projects = settings.schedule === 'adaptive' && !entryOf(method).keepsRegrets;
  const scales = settings.scaling === 'auto';
  const rescaled = projects && (yield* scales ? model.setUp.rescaled(job.start) : model.setUp.projectable());
  if (rescaled) yield* placeAll(rescaled.model.matrices);
  const variables = rescaled ? composed(statement, rescaled) : statement;
  const thin = thinMatrix({ variables, method });
  if (thin?.kind === 'sparse') yield* byColumns(thin).get();
  return { ...job, statement, variables, isScaled: job.isScaled || (scales && variables.model !== job.model) };
}
