import { describe, expect, it } from 'vitest';
import { fixturePath, saddlepoint } from './helpers.js';

/** The row player mixes 0.6 and 0.4, the column player evenly, and the value is 1. Nobody plays "never". */
const GAME = ',left,right\nup,3,-1\ndown,-2,4\nnever,-5,-5\n';
const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe('saddlepoint solve', () => {
  it('prints who maximises, the value, the gap and each support by label', async () => {
    const { code, stdout, stderr } = await saddlepoint(['solve', '-'], { input: GAME });
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout).toMatch(/row player maximises.*\n\nValue +1\nGap +\S+ \(converged/);
    expect(stdout).toContain('2 of 3:\n  0.6000  up\n  0.4000  down\n');
    expect(stdout).toContain('2 of 2:\n  0.5000  left\n  0.5000  right\n');
  });

  it('shows what each action is worth with --values', async () => {
    const { stdout } = await saddlepoint(['solve', '-', '--values'], { input: GAME });
    expect(stdout).toMatch(/each row wins:\n( +0\.[46]000 +1 +(up|down)\n){2} +0\.0000 +-5 +never\n/);
    const input = JSON.stringify({ player: 2, infoset: 'end', actions: { win: { payoff: -3 }, lose: { payoff: 2 } } });
    expect((await saddlepoint(['solve', '-', '--values'], { input })).stdout).toContain(
      'win 1.0000 (3), lose 0.0000 (-2)',
    );
    const { analysis } = JSON.parse((await saddlepoint(['solve', '-', '--values', '--json'], { input: GAME })).stdout);
    expect(analysis.players[1].actionValues).toEqual(near([-1, -1]));
  });

  it('tells apart action values that share an offset', async () => {
    const { stdout } = await saddlepoint(['solve', '-', '--values'], { input: '10003,9999\n9998,10004\n10000,10001' });
    expect(stdout).toMatch(/( +10001 +row [12]\n.*){2} 10000\.5 +row 3/);
    const input = JSON.stringify({ player: 1, actions: { win: { payoff: 1e9 + 0.5 }, lose: { payoff: 1e9 } } });
    expect((await saddlepoint(['solve', '-', '--values'], { input })).stdout).toContain('win 1.0000 (1000000000.5)');
  });

  it("prints a formula's variables and constraints by name", async () => {
    const W = { type: 'rowwise', count: 2, set: { type: 'reals', n: 1 } };
    const input = JSON.stringify({ f: 'sum(abs(W - 3)) + W[0, 0] / 2', minimize: { W }, subjectTo: ['sum(W) <= 4'] });
    const { stdout } = await saddlepoint(['solve', '-'], { input });
    expect(stdout).toMatch(/minimised over W.*Value +2.5\n.*1 {2}W\[0, 0\]\n +3 {2}W\[1, 0\].*sum\(W\) <= 4:\n +0.5 /s);
    const { variables, y } = JSON.parse((await saddlepoint(['solve', '-', '--json'], { input })).stdout);
    expect([variables, y]).toEqual([{ W: [near([1]), near([3])] }, []]);
  });

  it("prints a polyhedron's multipliers, and the direction in which a game has no answer", async () => {
    const X = { type: 'polyhedron', A: [[1]], upper: 2 };
    const run = (b, ...flags) =>
      saddlepoint(['solve', '-', ...flags], { input: JSON.stringify({ A: [[0]], Q: 1, b, X }) });
    expect((await run([-3])).stdout).toMatch(/Value +-6\n.*\nViolation .*X's rows:\n +3 +row 1/s);
    expect(JSON.parse((await run([-3], '--json')).stdout).multipliers).toEqual({ x: near([3]) });
    expect(await run([3])).toMatchObject({ code: 1, stdout: expect.stringMatching(/escape:\n +-1 +x 1/) });
    expect(JSON.parse((await run([3], '--json')).stdout).escape).toEqual({ player: 'x', direction: [-1] });
  });

  it('prints the solution as JSON, having passed on its flags', async () => {
    const flags = '--json --method minimax-appa --tolerance 1e-7 --backend cpu'.split(' ');
    expect(JSON.parse((await saddlepoint(['solve', '-', ...flags], { input: GAME })).stdout)).toMatchObject({
      formatVersion: 1,
      status: 'converged',
      method: 'minimax-appa',
      backend: 'cpu',
      tolerance: 1e-7,
      value: expect.closeTo(1, 6),
      certificate: { kind: 'gap' },
      x: near([0.5, 0.5]),
      row: near([0.6, 0.4, 0]),
      rowLabels: ['up', 'down', 'never'],
    });
  });

  it.each(['same/labelled.csv', 'same/csr.npz'])('reads %s as costs with --minimize', async (name) => {
    const { stdout } = await saddlepoint(['solve', fixturePath(name), '--minimize', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ minimize: true, value: expect.closeTo(1.5, 6), row: near([0.7, 0.3]) });
  });

  it('solves a quadratic game with its sets', async () => {
    const { code, stdout } = await saddlepoint(['solve', fixturePath('quadratic.json'), '--tolerance', '1e-11']);
    expect(code).toBe(0);
    expect(stdout).toMatch(/x minimises.*\n\nValue +-4\n/);
    expect(stdout).toContain('The minimiser:\n   1  x 1\n  -1  x 2\n');
  });

  it('passes on the reading flags, and keeps notes off standard output', async () => {
    const input = 'junk,1,2,3\nA title\nbid:1:2\n1:3,0:-1\n2:-2:4\n';
    const flags = '--skip-rows 1 --delimiter : --decimal comma --header --row-labels --json'.split(' ');
    const { stdout, stderr } = await saddlepoint(['solve', '-', ...flags], { input });
    expect(JSON.parse(stdout)).toMatchObject({ value: expect.closeTo(1, 6), columnLabels: ['1', '2'] });
    expect(stderr).toMatch(/^note: Skipped line 2/);
  });

  it('exits with 1 and says why when it does not converge', async () => {
    const { code, stdout, stderr } = await saddlepoint(['solve', '-', '--method', 'gda', '--max-gradients', '5'], {
      input: GAME,
    });
    expect(code).toBe(1);
    expect(stdout).toMatch(/Value +\S+ ± \S+\nGap.*NOT converged: budget/);
    expect(stderr).toMatch(/^warning: .*--max-gradients/);
  });

  it.each([
    [['solve', 'absent.csv'], '', /Cannot read absent\.csv: no such file/],
    [['solve', '-'], '1,2\n3,\n', /standard input: .*line 2, column 2/],
    [['solve', '-', '--tolerance', 'tiny'], GAME, /--tolerance.*above 0/],
    [['solve', '-', '--method', 'simplex'], GAME, /minimax-appa/],
    [['solve', '-', '--minimise'], GAME, /Did you mean --minimize/],
    [['solve', '-', '--minimize'], '{"A": [[1]], "P": 1}', /for matrix games/],
    [['solve', '-'], '{"A": [[1]], "b": [1, 2]}', /b has length 2/],
    [[], '', /Usage/],
  ])('exits with 2 and no stack trace for %j on %j', async (args, input, message) => {
    const { code, stdout, stderr } = await saddlepoint(args, { input });
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('says nothing of a missing GPU driver when a large game did not ask for one', async () => {
    const input = `${'1,'.repeat(1023)}1\n`.repeat(1024);
    const result = await saddlepoint(['solve', '-'], { input, env: { VK_ICD_FILENAMES: 'absent.json' } });
    expect(result).toMatchObject({ code: 0, stderr: '' });
  });

  it('has examples in its help, and a version', async () => {
    expect(await saddlepoint(['solve', '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Examples:'),
    });
    expect((await saddlepoint(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+/);
  });

  it('ends quietly when its reader has left', async () => {
    const result = await saddlepoint(['solve', '-'], { input: GAME, onStart: (child) => child.stdout.destroy() });
    expect(result).toMatchObject({ code: 0, stderr: '' });
  });
});

it('the summary names what gave the answer', async () => {
  const summary = async (...flags) => (await saddlepoint(['solve', '-', ...flags], { input: '3 -1\n-2 4\n' })).stdout;
  expect(await summary()).toMatch(/\npivots on cpu: /);
  expect(await summary('--method', 'pdhg')).toMatch(/\npdhg on cpu: /);
});
