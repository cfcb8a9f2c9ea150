// npm run bench:rewrites -- [COUNT] [FIRST SEED] [METHOD]: random problems written in ways that must not change their answers.
import type { SolveOptions } from 'saddlepoint';
import { table } from '../report.js';
import { type Trial, trial } from './trial.js';

const VERDICTS = ['right', 'unsolved', 'wrong', 'diverged'];

const [count = '20000', first = '1', method = 'auto'] = process.argv.slice(2);
const trials: Pick<Trial, 'form' | 'verdict'>[] = [];
for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
  const { form, rewrites, verdict, error, solution } = trial(seed, { method: method as SolveOptions['method'] });
  trials.push({ form, verdict });
  if (verdict !== 'right')
    console.log(seed, form, rewrites.join('+'), verdict, error || solution.status, solution.gradients);
}
const counted = (verdict: string, form?: string): number =>
  trials.filter((one) => one.verdict === verdict && (form ?? one.form) === one.form).length;
const rows = [...new Set(trials.map(({ form }) => form)), undefined].map((form) => [
  form ?? 'all',
  ...VERDICTS.map((verdict) => `${counted(verdict, form)}`),
]);
console.log(table(['form', ...VERDICTS], rows));
process.exitCode = Number(counted('wrong') + counted('diverged') > 0 || counted('unsolved') > trials.length / 100);
