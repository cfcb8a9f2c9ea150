import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixturePath, saddlepoint, scratchFolder } from './helpers.js';

const GAME = ',a,b,c\nup,3,-1,0\ndown,-2,4,5\n';
const contentsOf = (...path) => readFileSync(join(...path), 'utf8');

/** A solve that would run for long, and a hook for when it has shown progress. */
function longSolve(flags, cwd, onProgress) {
  const args = 'solve - --method gda --tolerance 1e-13 --max-gradients 1e12 --max-seconds 60'.split(' ');
  const entry = (row, column) => Math.sin((row + 1) * (column + 2) ** 2);
  const positions = Array.from({ length: 500 }, (_, at) => at);
  const input = positions.map((row) => positions.map((column) => entry(row, column))).join('\n');
  return saddlepoint([...args, ...flags], {
    input,
    cwd,
    env: { TMPDIR: cwd, TERM: 'xterm' },
    nodeArgs: ['--import', 'data:text/javascript,process.stderr.isTTY=true'],
    onStart: (child) => child.stderr.once('data', () => onProgress(child)),
  });
}

describe('--output, --history and --start', () => {
  it('save a result and resume from it, in place', async () => {
    const cwd = scratchFolder({ 'game.csv': GAME });
    const first = await saddlepoint('solve game.csv --json -o result.json --history history.csv'.split(' '), { cwd });
    expect(contentsOf(cwd, 'result.json')).toBe(first.stdout);
    expect(contentsOf(cwd, 'history.csv')).toMatch(/^gradients,seconds,kind,certificate\n[\d.]+,[\d.e-]+,gap,/);
    await saddlepoint('solve game.csv --start result.json -o result.json'.split(' '), { cwd });
    const resumed = JSON.parse(contentsOf(cwd, 'result.json'));
    expect(resumed.status).toBe('converged');
    expect(resumed.history[0].certificate.value).toBeLessThanOrEqual(resumed.tolerance);
  });

  // Each file was written by the commit that it is named after, for the game below with its rows and columns in order.
  it.each(readdirSync(fixturePath('results')))('resume from results/%s, following its labels', async (name) => {
    const args = ['solve', '-', '--json', '--start', fixturePath(`results/${name}`)];
    const { stdout } = await saddlepoint(args, { input: ',c,a,b\ndown,5,-2,4\nup,0,3,-1\n' });
    expect(JSON.parse(stdout).history[0].certificate.value).toBeLessThan(1e-6);
  });

  it.each([
    ['--start short.json', /x has 1 entr.*needs 3/],
    ['--start future.json', /format version 1/],
    ['--start game.csv', /not a saved result/],
    ['--output ./game.csv', /would overwrite game\.csv/],
    ['--output same --history same', /would overwrite same/],
    ['--output absent/result.json', /no such file or folder/],
    ['--history .', /is a folder/],
    ['-o --json', /Give a file's name/],
    ['--history -o result.json', /Give a file's name/],
  ])('refuse %s before solving', async (flags, message) => {
    const cwd = scratchFolder({
      'game.csv': GAME,
      'short.json': '{"x": [1], "y": [1, 0]}',
      'future.json': '{"formatVersion": 2, "x": [1, 0, 0], "y": [1, 0]}',
    });
    const result = await saddlepoint(['solve', 'game.csv', ...flags.split(' ')], { cwd });
    expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(contentsOf(cwd, 'game.csv')).toBe(GAME);
  });

  it('refuse to overwrite the file on standard input', async () => {
    const cwd = scratchFolder({ 'game.csv': GAME });
    const stdin = openSync(join(cwd, 'game.csv'));
    const result = await saddlepoint(['solve', '-', '-o', 'game.csv'], { cwd, stdin });
    closeSync(stdin);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('overwrite the file on standard input') });
    expect(contentsOf(cwd, 'game.csv')).toBe(GAME);
  });

  it('keep labels as text on the terminal and in CSV, and unchanged in JSON', async () => {
    const labels = ['=1+1', 'red\x1b[31m\x9b\n"x"'];
    const cwd = scratchFolder({
      'game.json': JSON.stringify({
        payoff: [
          [1, 0],
          [0, 1],
        ],
        rowLabels: labels,
      }),
    });
    const { stdout } = await saddlepoint('solve game.json -o result.csv'.split(' '), { cwd });
    expect(stdout).toContain('red\\u001b[31m\\u009b "x"');
    expect(contentsOf(cwd, 'result.csv')).toContain(`row,1,"'=1+1",0.5\nrow,2,"red\\u001b[31m\\u009b ""x""",0.5\n`);
    expect(JSON.parse((await saddlepoint(['solve', 'game.json', '--json'], { cwd })).stdout).rowLabels).toEqual(labels);
  });
});

describe.skipIf(process.platform === 'win32')('a long solve', () => {
  it('shows progress, and on Ctrl-C prints and saves the best point', async () => {
    const cwd = scratchFolder();
    const { code, stdout, stderr } = await longSolve(['-o', 'result.json'], cwd, (child) => child.kill('SIGINT'));
    expect(code).toBe(130);
    expect(stderr).toMatch(/gap \S+ after [\d,]+ gradients/);
    expect(stdout).toContain('NOT converged: aborted');
    expect(stderr).toMatch(/Stopped by Ctrl-C.*saved in result\.json.*--start result\.json\n/);
    const saved = JSON.parse(contentsOf(cwd, 'result.json'));
    expect(saved.status).toBe('aborted');
    expect(saved.row.reduce((sum, weight) => sum + weight)).toBeCloseTo(1);
  });

  it('saves the best point when its terminal hangs up', async () => {
    const cwd = scratchFolder();
    const { code } = await longSolve(['-o', 'result.json'], cwd, (child) => child.kill('SIGHUP'));
    expect([code, JSON.parse(contentsOf(cwd, 'result.json')).status]).toEqual([129, 'aborted']);
  });

  it('says so if Ctrl-C saved nothing', async () => {
    const { stderr } = await longSolve([], scratchFolder(), (child) => child.kill('SIGINT'));
    expect(stderr).toMatch(/was not saved.*--output/);
  });

  it('saves a copy elsewhere if the output folder has vanished', async () => {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, 'out'));
    const { code, stderr } = await longSolve(['-o', 'out/result.json'], cwd, (child) => {
      rmdirSync(join(cwd, 'out'));
      child.kill('SIGTERM');
    });
    expect(code).toBe(3);
    expect(JSON.parse(contentsOf(/saved as (.*) instead/.exec(stderr)[1])).x).toHaveLength(500);
  });
});
