// The programs that reproduce each view. They take the same input as the worker's jobs.
import type { Input } from '../worker/protocol.js';
import { LIMITS } from '../worker/race.js';
import { GROUPS } from '../worker/robust.js';
import { literal, quoted, randomCode, readerCode } from './literals.js';

export function rankCode({ source, options }: Input<'ranking'>): string {
  const [imports, call] = readerCode('readResults', source, options);
  return `import { rank } from 'saddlepoint';
${imports}

const { results } = ${call};
const { ranking } = await rank(results);
for (const { name, rating, interval, weight } of ranking) console.log(name, rating, interval, weight);`;
}

/** `infoset` is what the person in `seat` knows, if it is that person's turn. */
export function pokerCode(ranks: number, seat = 0, infoset?: string | number): string {
  const at = infoset === undefined ? '' : `[${literal(infoset)}]`;
  return `import { analyze, solve, treeGame } from 'saddlepoint';
import { leduc } from './leduc.mjs';

const { root, expand } = leduc(${ranks});
const game = treeGame(root, expand);
const solution = await solve(game, { method: 'cfr', tolerance: 1e-5 });
console.log(solution.value, solution.certificate);
console.log(solution.strategies[${seat}]${at});
console.log(analyze(game, solution).players[${seat}].actionValues${at});`;
}

export function formulaCode({ f, subjectTo, reach, start }: Input<'formula'>, method: string): string {
  const constraints = subjectTo.length > 0 ? `, subjectTo: ${literal(subjectTo)}` : '';
  return `import { box, formulaGame, solve } from 'saddlepoint';

const f = ${quoted(f)};
const side = box([${-reach}], ${reach});
const game = formulaGame({ f, X: side, Y: side${constraints} });
const start = { x0: [${start[0]}], y0: [${start[1]}] };
const options = { ...start, method: '${method}', scaling: 'none', checkEvery: 1, maxGradients: 1e5 };
const { x, y, value, certificate } = await solve(game, options);
console.log(x[0], y[0], value, certificate);`;
}

export function formulaFileCode(text: string): string {
  const [imports, call] = readerCode('readGame', text);
  return `import { formulaGame, solve } from 'saddlepoint';
${imports}

const { formula } = ${call};
const { value, certificate, variables, constraints } = await solve(formulaGame(formula), { maxSeconds: 20 });
console.log(value, certificate, variables, constraints);`;
}

export function raceCode({ n, kappaX, kappaY, backend, methods }: Input<'race'>): string {
  const remark = backend === 'webgpu' ? "\n// In Node, add a device from requestDevice of 'saddlepoint/node'." : '';
  return `import { certify, solve } from 'saddlepoint';
import { randomQuadraticGame } from 'saddlepoint/lab';

const game = randomQuadraticGame(${literal({ n, kappaX, kappaY, sparse: true })});
const origin = new Float64Array(${n});
const tolerance = 1e-8 * certify(game, origin, origin).value;${remark}
const options = ${literal({ backend, scaling: 'none', ...LIMITS })};
for (const method of ${literal(methods)}) {
  const { status, gradients, seconds } = await solve(game, { ...options, method, tolerance });
  console.log(method, status, gradients, seconds);
}`;
}

export function robustCode({ seed, worst }: Input<'robust'>): string {
  return `import { robustLearning, solve } from 'saddlepoint';

${randomCode(seed)}
const noise = () => (random() + random() + random() - 1.5) * 1.3;
const points = [
${GROUPS.map((group: object): string => `  ${literal(group)},`).join('\n')}
].flatMap((group) => Array(group.count).fill(group));
const features = points.map(({ center, spread }) => [...center.map((at, k) => at + spread[k] * noise()), 1]);
const labels = points.map(({ label }) => label);

for (const worst of [labels.length, ${worst}]) {
  const problem = robustLearning({ features, labels, loss: 'logistic', l2: 0.03, worst });
  const { x } = await solve(problem, { tolerance: 1e-6 });
  console.log('largest loss', Math.max(...problem.losses(x)), 'weights', x);
}`;
}

export function benchmarkCode(largest: number): string {
  return `import { solve } from 'saddlepoint';
import { randomMatrixGame } from 'saddlepoint/lab';

// In a browser this times WebGPU too.
const adapter = await globalThis.navigator?.gpu?.requestAdapter();
for (let side = 128; side <= ${largest}; side *= 2) {
  const game = randomMatrixGame({ rows: side, cols: side });
  for (const backend of adapter ? ['cpu', 'webgpu'] : ['cpu']) {
    let warm; // The clock starts once uploads and compilation are behind.
    const onProgress = (progress) => { if (progress.gradients > 30) warm ??= progress; };
    const end = await solve(game, { backend, method: 'pdhg', maxGradients: 250, onProgress });
    console.log(side, backend, (1000 * (end.seconds - warm.seconds)) / (end.gradients - warm.gradients), 'ms');
  }
}`;
}
