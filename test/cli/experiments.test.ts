import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixturePath, saddlepoint, scratchFolder } from './helpers.js';

function inFolder() {
  const cwd = scratchFolder({ 'game.csv': '3,-1\n-2,4\n' });
  return {
    run: (line, ...more) => saddlepoint([...line.split(' '), ...more], { cwd }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

describe('experiments from the command', () => {
  it('solve takes the controls, and plots', async () => {
    const { run, read } = inFolder();
    const controls = '--method gda --step-size 0.1,0.2 --check-every 1 --scaling none --max-gradients 40';
    const { stdout } = await run(`solve game.csv ${controls} --json --history h.csv --plot p.svg`);
    const { history, scaled } = JSON.parse(stdout);
    // One step from equal weights gives x = (0.55, 0.45) and y = (0.5, 0.5), whose gap is 1.2 − 0.5.
    expect([history[1].latest.value, scaled]).toEqual([expect.closeTo(0.7, 9), false]);
    expect(read('h.csv')).toMatch(/^gradients,seconds,kind,certificate,latest\n/);
    expect(read('p.svg')).toMatch(/^<svg.*>gda</);
  });

  it('fit plots', async () => {
    const { run, read } = inFolder();
    expect((await run('fit --plot p.svg --against seconds', fixturePath('patients.libsvm'))).code).toBe(0);
    expect(read('p.svg')).toMatch(/>seconds</);
  });

  it('compare prints a table, and saves it, the histories and a plot', async () => {
    const { run, read } = inFolder();
    const flags = '--methods pdhg,gda --step-size 0.1 --max-gradients 500 -o t.csv --history h.csv --plot p.svg';
    const { code, stdout, stderr } = await run(`compare game.csv ${flags}`);
    expect(stdout).toMatch(/Method +Status +Gradients +Seconds +Gap +Value\npdhg +converged .* 1\ngda +budget/);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^warning: gda: .*--max-gradients/)]);
    expect(read('t.csv')).toMatch(
      /^method,status,gradients,seconds,kind,certificate,value\npdhg,converged,.*\ngda,budget,.*\n$/,
    );
    expect(read('h.csv')).toMatch(/^method,gradients,seconds,kind,certificate,latest\npdhg,.*\ngda,/s);
    expect(read('p.svg')).toMatch(/>game\.csv<.*>pdhg<.*>gda</);
  });

  it("compare prints JSON, with the value in the file's sign", async () => {
    const { code, stdout } = await inFolder().run('compare game.csv --methods ogda,auto --minimize --json');
    const runs = JSON.parse(stdout).map(({ problem, method, solution }) => [problem, method, solution.value]);
    expect([code, runs]).toEqual([0, ['ogda', 'auto'].map((method) => ['game.csv', method, expect.closeTo(1, 6)])]);
  });

  it.each([
    ['compare game.csv', /--methods/],
    ['compare game.csv --methods pdhg,newton', /Give some of/],
    ['compare game.csv --methods pdhg --step-size 1', /--step-size needs --methods/],
    ['solve game.csv --method gda --step-size 0,1', /above 0/],
    ['solve game.csv --plot p.png', /\.svg/],
    ['solve game.csv -o p.svg --plot p.svg', /overwrite/],
  ])('refuses %s', async (line, wanted) => {
    expect(await inFolder().run(line)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(wanted) });
  });
});
