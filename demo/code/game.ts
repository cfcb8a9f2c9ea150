import type { GameSource } from '../worker/game.js';
import { type Preset, presetGame } from '../worker/presets.js';
import { literal, randomCode, readerCode } from './literals.js';

const BLOTTO = `const upTo = (n) => [...Array(n + 1).keys()];
const splits = (n) => upTo(n).flatMap((a) => upTo(n - a).map((b) => [a, b, n - a - b]));
const score = (own, other) => own.reduce((sum, sent, k) => sum + Math.sign(sent - other[k]), 0);
const matrix = splits(10).map((own) => splits(8).map((other) => score(own, other)));`;

function presetCode(preset: Preset, side: number): string {
  if (preset === 'blotto') return BLOTTO;
  if (preset === 'random') {
    return `${randomCode(side)}
const data = new Float32Array(${side} * ${side}).map(() => 2 * random() - 1);
const matrix = { rows: ${side}, cols: ${side}, data };`;
  }
  const { rows, cols, data } = presetGame(preset, side).matrix;
  const rowAt = (_: unknown, i: number): number[] => Array.from(data).slice(i * cols, (i + 1) * cols);
  return `const matrix = ${literal(Array.from({ length: rows }, rowAt))};`;
}

function inputCode(source: GameSource): string {
  if (source.from === 'game') return `\n${presetCode(source.preset, source.side)}`;
  const [imports, call] = readerCode('readMatrix', source.from === 'table' ? source.text : source.file, source.options);
  return `${imports}\n\nconst { matrix } = ${call};`;
}

export function gameCode(source: GameSource): string {
  return `import { analyze, matrixGame, solve } from 'saddlepoint';
${inputCode(source)}

const game = matrixGame(matrix);
const solution = await solve(game);
const [row, column] = analyze(game, solution).players;
console.log(solution.value, solution.certificate);
console.log(solution.row, row.actionValues);
console.log(solution.column, column.actionValues.map((wins) => -wins));`;
}
