// The whole program of a worker that solves problems of a batch. The build inlines it as a string, loaded on demand.

import { parentPort } from '../backend/cpu/threads/workers.js';
import type { Model } from '../model/model.js';
import { MatrixModel } from '../problems/matrix/matrix-game.js';
import { quadraticModel } from '../problems/quadratic/quadratic-game.js';
import { RobustModel } from '../problems/robust/robust-model.js';
import { treeModel } from '../problems/tree/tree-model.js';
import { ball } from '../sets/ball.js';
import { boxOf } from '../sets/box.js';
import { l1Ball } from '../sets/l1-ball.js';
import { productOf } from '../sets/product.js';
import { simplex } from '../sets/simplex.js';
import {
  HEARTBEAT_MILLISECONDS,
  type Solved,
  type WorkerReply,
  type WorkerRequest,
} from '../solve/batch/batch-messages.js';
import { Unpacker } from '../solve/batch/transfer.js';
import { drive } from '../solve/driver.js';
import type { Settings } from '../solve/options.js';
import { createJob } from '../solve/set-up/job.js';
import { Clock } from '../solve/state/clock.js';
import { perform } from '../solve/state/process.js';
import type { Progress } from '../solve/types.js';

/** A `Recipe` may name any of these functions. */
const MAKERS = {
  ball,
  box: boxOf,
  l1Ball,
  product: productOf,
  simplex,
  matrix: (...args: ConstructorParameters<typeof MatrixModel>): Model => new MatrixModel(...args),
  quadratic: quadraticModel,
  tree: treeModel,
  robust: (...args: ConstructorParameters<typeof RobustModel>): Model => new RobustModel(...args),
};

const port = parentPort();
const reply = (message: WorkerReply): void => port.postMessage(message);

let batch: { readonly settings: Settings; readonly clock: Clock; readonly unpacker: Unpacker };
let controller = new AbortController();
let queue = Promise.resolve();

async function solveAll(models: readonly unknown[], indices: readonly number[]): Promise<void> {
  const { settings, clock, unpacker } = batch;
  const results: Solved[] = [];
  const timer = setInterval(reply, HEARTBEAT_MILLISECONDS, { kind: 'ready' });
  try {
    for (const [k, index] of indices.entries()) {
      const solution = await perform(
        drive(createJob(unpacker.unpack(models[k]) as Model, settings, index), undefined, clock),
      );
      results.push({ index, solution, mentions: solution.mentions });
    }
    reply({ kind: 'solved', results });
  } catch (error) {
    reply({ kind: 'failed', cause: String(error) });
  }
  clearInterval(timer);
}

port.onmessage = ({ data: request }: MessageEvent<WorkerRequest>): void => {
  if (request.kind === 'abort') controller.abort();
  if (request.kind === 'solve') queue = queue.then((): Promise<void> => solveAll(request.models, request.indices));
  if (request.kind !== 'begin') return;
  controller = new AbortController();
  const onProgress = (progress: Progress): void => reply({ kind: 'progress', progress });
  const own = { threads: 1, signal: controller.signal, onProgress: request.reportsProgress ? onProgress : undefined };
  const settings = { ...request.settings, ...own };
  const clock = new Clock(settings, request.calledAt - performance.timeOrigin);
  batch = { settings, clock, unpacker: new Unpacker(MAKERS) };
  reply({ kind: 'ready' });
};
