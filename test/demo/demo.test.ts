import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { launchChrome } from '../../tools/chrome.js';

const folder = mkdtempSync(join(tmpdir(), 'saddlepoint-demo-'));
const errors = [];
let server = null;
let browser = null;
let page = null;

beforeAll(async () => {
  const site = { logLevel: 'error', build: { outDir: join(folder, 'site') } };
  await build({ ...site, configFile: 'demo/vite.config.ts' });
  server = await preview({ ...site, configFile: false, base: '/some/where/', preview: { host: '127.0.0.1', port: 0 } });
  browser = await launchChrome();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(process.cwd(), join(folder, 'node_modules/saddlepoint'), 'junction');
});
afterEach(async () => {
  await page?.close();
  expect(errors.splice(0)).toEqual([]);
});
afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(folder, { recursive: true });
});

async function open(view, width = 1280, prepare = () => {}) {
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error.message));
  await page.setViewport({ width, height: 900 });
  await prepare();
  await page.goto(`${server.resolvedUrls.local[0]}#${view}`);
}

const text = (selector) => page.$eval(selector, (node) => node.value || node.textContent);
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const cells = (selector) =>
  page.$$eval(selector, (rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
const strategy = async (id) =>
  Object.fromEntries((await cells(`#${id} li:not(.hint)`)).map(([label, , weight]) => [label, weight]));
const number = (shown) => Number(shown.replace(/over |,| ms/g, ''));

async function solved(shape) {
  await eventually(async () => [await text('#shape'), await text('#status')]).toEqual([shape, 'Solved']);
}

async function slide(id, value, event = 'input') {
  const move = (slider, to, name) => Object.assign(slider, { value: to }).dispatchEvent(new Event(name));
  await page.$eval(`#${id}`, move, value, event);
}

/** Runs the code that the page shows, in a project that has the built package, and returns the arguments of each log. */
async function runCode(view) {
  const plain = '(key, value) => (ArrayBuffer.isView(value) ? [...value] : value)';
  const logAsJson = `console.log = (...all) => process.stdout.write(JSON.stringify(all, ${plain}) + '\\n');`;
  writeFileSync(join(folder, 'main.mjs'), `${logAsJson}\n${await text(`#${view}-code`)}`);
  const output = execFileSync(process.execPath, ['main.mjs'], { cwd: folder, encoding: 'utf8', timeout: 60_000 });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

async function download() {
  const file = join(folder, 'solution.json');
  rmSync(file, { force: true });
  await (await browser.target().createCDPSession()).send('Browser.setDownloadBehavior', {
    behavior: 'allow',
    downloadPath: folder,
  });
  await page.click('#download');
  await eventually(() => existsSync(file)).toBe(true);
  return JSON.parse(readFileSync(file, 'utf8'));
}

describe('solve a game', () => {
  it('opens on a solved example whose download is an equilibrium', async () => {
    await open('');
    await solved('66 × 45');
    const { row, column, rowLabels, columnLabels, value } = await download();
    const fields = (label) => label.split(' · ').map(Number);
    const payoff = (mine, theirs) =>
      fields(mine).reduce((score, sent, k) => score + Math.sign(sent - fields(theirs)[k]), 0);
    const bestRow = Math.max(
      ...rowLabels.map((mine) => columnLabels.reduce((sum, theirs, j) => sum + column[j] * payoff(mine, theirs), 0)),
    );
    const bestColumn = Math.min(
      ...columnLabels.map((theirs) => rowLabels.reduce((sum, mine, i) => sum + row[i] * payoff(mine, theirs), 0)),
    );
    for (const shown of [bestRow, bestColumn, number(await text('#value'))]) expect(shown).toBeCloseTo(value, 6);
    expect((await runCode('game'))[0][0]).toBeCloseTo(value, 9);
  });

  it('shows what each action is worth, played or not, as its code does', async () => {
    await open('game');
    await page.type('#table', ",a,b,`c\\\nit's,3,-1,5\n$" + '{up},-2,4,5\nidle,0,-1,0');
    await page.click('#solve');
    await solved('3 × 3');
    const worth = async (id) => (await cells(`#${id} li:not(.hint)`)).map(([, , ...shown]) => shown.join(' '));
    expect(await worth('row')).toEqual(['60.0% 1', '40.0% 1', '0% -0.5']);
    expect(await worth('column')).toEqual(['50.0% 1', '50.0% 1', '0% 5']);
    const [, [, wins], [, costs]] = await runCode('game');
    expect([...wins, ...costs]).toEqual([1, 1, -0.5, 1, 1, 5].map((payoff) => expect.closeTo(payoff, 6)));
    await slide('side', 100);
    for (const [preset, shape] of [
      ['random', '100 × 100'],
      ['penalties', '3 × 3'],
    ]) {
      await page.select('#preset', preset);
      await solved(shape);
      expect((await runCode('game'))[0][0]).toBeCloseTo(number(await text('#value')), 6);
    }
  });

  it('solves a preset, and a typed table by keyboard alone', async () => {
    await open('game');
    await page.select('#preset', 'rps');
    await solved('3 × 3');
    expect([await text('#value'), await strategy('row')]).toEqual([
      '0',
      { rock: '33.3%', paper: '33.3%', scissors: '33.3%' },
    ]);
    await page.focus('#preset');
    await page.keyboard.press('Tab');
    await page.keyboard.type('3 -1\n-2 4');
    for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await solved('2 × 2');
    expect([await text('#value'), await strategy('row')]).toEqual(['1', { 'row 1': '60.0%', 'row 2': '40.0%' }]);
  });

  it("keeps a file's labels as text, and after bad input shows the cause and no answer", async () => {
    const [good, bad] = [join(folder, 'good.csv'), join(folder, 'bad.csv')];
    writeFileSync(good, ',<b>left</b>,right\n<img src=x>,3,-1\ndown,-2,4\n');
    writeFileSync(bad, '1,2\n3,\n5,6\n');
    await open('game');
    await (await page.$('#file')).uploadFile(good);
    await solved('2 × 2');
    expect(await strategy('row')).toEqual({ '<img src=x>': '60.0%', down: '40.0%' });
    expect(await page.$('img')).toBeNull();
    await (await page.$('#file')).uploadFile(bad);
    await eventually(() => text('#file-error')).toMatch(/bad.csv.*line 2/);
    await page.type('#table', '1 2\n3 4\n5');
    await page.click('#solve');
    await eventually(() => text('#table-error')).toMatch(/line 3/i);
    expect(await Promise.all(['#file-error', '#value', '#status', '#row'].map(text))).toEqual([
      '',
      '–',
      'No answer',
      '',
    ]);
  });

  it('labels the heat map, and shows long names whole on a phone', async () => {
    const names = ['Control Warrior with two copies of everything', 'Aggro_Shaman_without_any_spaces_in_its_name'];
    await open('game', 360);
    await page.type('#table', `,${names}\n${names[0]},3,-1\n${names[1]},-2,4`);
    await page.click('#solve');
    await solved('2 × 2');
    expect(await cells('.heat-map ol')).toEqual([names, names]);
    const isCut = (nodes) => nodes.some((node) => node.scrollWidth > node.clientWidth + 1);
    expect(await page.$$eval('.strategy span, .heat-map li, html', isCut)).toBe(false);
  });

  it('names the control that settles an ambiguous table, and reads it with that choice', async () => {
    await open('game');
    await page.type('#table', '1,200 3\n4 5');
    await page.click('#solve');
    await eventually(() => text('#table-error')).toContain('“Decimal mark: point”');
    expect(await text('#table-error')).not.toContain('--');
    await page.select('[name=decimal]', 'point');
    await solved('2 × 2');
    expect([await text('#greatest'), await text('#table-error')]).toEqual(['1,200', '']);
    expect(number(await text('#value'))).toBeCloseTo((1200 * 5 - 12) / (1200 + 5 - 7), 6);
  });

  it('keeps the best point when stopped', async () => {
    await open('game');
    await solved('66 × 45');
    await page.evaluate(() => {
      const stopAtOnce = () =>
        /3000/.test(document.getElementById('shape').textContent) && document.getElementById('stop').click();
      new MutationObserver(stopAtOnce).observe(document.getElementById('gap'), { childList: true });
    });
    await slide('side', 3000);
    await page.select('#preset', 'random');
    await eventually(() => text('#status')).toBe('Stopped');
    const { status, row, certificate } = await download();
    expect([status, row.length]).toEqual(['aborted', 3000]);
    expect(number(await text('#gap')) / certificate.value).toBeCloseTo(1, 0.9);
  });
});

it('solves Leduc poker, and plays hands by the rules', async () => {
  await open('poker');
  await eventually(() => text('#poker-status')).toBe('Solved');
  expect(number(await text('#poker-value'))).toBeCloseTo(-0.085606, 4);
  expect(number(await text('#poker-gap'))).toBeLessThanOrEqual(1e-5);
  writeFileSync(join(folder, 'leduc.mjs'), await page.$eval('#rules', async ({ href }) => (await fetch(href)).text()));
  const [, [shares], [worth]] = await runCode('poker');
  expect((await cells('#advice tr')).slice(1).map(([action, share, wins]) => [action, share, Number(wins)])).toEqual(
    ['check', 'bet'].map((action) => [
      action,
      `${Math.round(100 * shares[action])}%`,
      expect.closeTo(worth[action], 2),
    ]),
  );
  const offered = () => page.$$eval('#actions button', (buttons) => buttons.map((button) => button.textContent));
  let total = 0;
  for (let hand = 0; hand < 6; hand++) {
    for (let names = await offered(); names[0] !== 'Next hand'; names = await offered()) {
      expect(await text('#other-card')).toBe('?');
      await page.click(`#actions button:nth-child(${names.findIndex((name) => /check|call/.test(name)) + 1})`);
    }
    // One who only checks and calls always gets to the showdown.
    const [own, other, shared, pot] = await Promise.all(['#own-card', '#other-card', '#shared-card', '#pot'].map(text));
    const strength = (card) => (card === shared ? 3 : 'JQK'.indexOf(card));
    total += (Math.sign(strength(own) - strength(other)) * Number(pot.slice(4))) / 2;
    expect(await text('#score')).toContain(`${total < 0 ? 'down' : 'up'} ${Math.abs(total)}.`);
    await page.click('#actions button');
  }
});

it('the playground solves a typed formula while descent-ascent circles, and points at a mistake', async () => {
  await open('playground');
  await eventually(() => text('#formula-status')).toBe('Solved');
  expect(await text('#formula-point')).toBe('0, 0');
  expect(Number(/ends ([\d.]+) away/.exec(await text('#formula-ends'))[1])).toBeGreaterThan(0.5);
  await page.$eval('#formula', (node) => node.select());
  await page.type('#formula', 'exp(x) - 2*x - (y - 1)^2');
  await eventually(() => text('#formula-point')).toBe('0.693, 1');
  await page.type('#formula-constraints', '2*y <= 1');
  await page.type('#formula', ' + abs(x)');
  await eventually(() => text('#formula-point')).toBe('0, 0.5');
  expect((await runCode('playground'))[0].slice(0, 2)).toEqual([expect.closeTo(0, 3), expect.closeTo(0.5, 3)]);
  await page.type('#formula', '*y');
  await eventually(() => text('#formula-error')).toMatch(/character 28.*wrong way/);
  expect([await text('#formula-status'), await text('#formula-point')]).toEqual(['No answer', '–']);
  await slide('formula', 'x*y + y^2');
  await eventually(() => text('#formula-error')).toMatch(/concave in y.*Check its sign\.$/);
  await slide('formula', 'x*z');
  await eventually(() => text('#formula-error')).toMatch(/unknown\. Use one of x, y\.$/);
  await page.select('#formula-example', await page.$eval('#formula-example :last-child', (option) => option.value));
  await eventually(() => text('#formula-variables')).toMatch(/^P\n {2}0\.79\d .*sum\(P, axis=0\) <= 0\.8/s);
  expect((await runCode('playground'))[0][0]).toBeCloseTo(number(await text('#formula-value')), 4);
});

it('the race shows the square root, and descent-ascent spiralling away', async () => {
  await open('race');
  const counts = async () => (await cells('#race-table tr')).slice(1).map(([, count]) => number(count));
  await eventually(async () => (await counts()).every(Number.isFinite)).toBe(true);
  const [appa, extragradient] = await counts();
  expect(appa).toBeLessThan(25 * Math.sqrt(1000 * 10));
  expect(extragradient).toBeGreaterThan(5 * appa);
  await slide('kappa-x', 1);
  await eventually(async () => (await counts())[1]).toBeLessThan(1000);
  for (const method of ['ogda', 'gda']) await page.click(`#race-methods [value=${method}]`);
  await eventually(async () => (await counts()).every(Number.isFinite)).toBe(true);
  expect((await runCode('race')).map(([, , gradients]) => Number(gradients.toPrecision(3)))).toEqual(await counts());
  await eventually(async () => (await page.$$('#paths small')).length).toBe(4);
  const endings = await page.$$eval('#paths small', (nodes) => nodes.map((node) => node.textContent));
  expect(endings.slice(0, 3)).toEqual(Array(3).fill('reaches the saddle'));
  expect(number(endings[3].split(' ')[1])).toBeGreaterThan(2);
});

it('the race runs the methods, the size and the back end that the visitor chooses', async () => {
  await open('race');
  await slide('kappa-x', 1);
  for (const method of ['extragradient', 'ogda', 'gda', 'pdhg']) await page.click(`#race-methods [value=${method}]`);
  await page.select('#race-size', '2000');
  await eventually(() => page.$eval('#race-webgpu', (option) => option.disabled)).toBe(false);
  await page.select('#race-backend', 'webgpu');
  await eventually(() => text('#race-shape')).toBe('4,000 variables, on WebGPU');
  await eventually(async () => (await cells('#race-table tr')).slice(1).map((row) => row.join(' '))).toEqual([
    expect.stringMatching(/^Minimax-APPA \d/),
    expect.stringMatching(/^PDHG \d/),
  ]);
});

it('the robust classifier lowers the worst losses, and is the ordinary one when the adversary must take all', async () => {
  await open('robust');
  const losses = async () =>
    Object.fromEntries((await cells('#robust-table tr')).map(([name, ...pair]) => [name, pair.map(Number)]));
  await eventually(async () => Object.keys(await losses())).toContain('Worst 30');
  const [ordinary, robust] = (await losses())['Worst 30'];
  expect(robust).toBeLessThan(0.95 * ordinary);
  expect((await runCode('robust')).map(([, loss]) => Number(loss.toFixed(3)))).toEqual(
    (await losses())['Largest loss'],
  );
  await slide('worst', 160);
  await eventually(async () => Object.keys(await losses())).toContain('Worst 160');
  const all = await losses();
  expect([...all['Worst 160'], all['Mean loss'][1]]).toEqual(Array(3).fill(all['Mean loss'][0]));
});

describe('benchmark this device', () => {
  async function results() {
    await page.select('#largest', '512');
    await page.click('#measure');
    await eventually(async () => (await cells('#benchmark-table tr')).length).toBe(4);
    return JSON.parse(await text('#json'));
  }

  it('names the adapter and times both back ends on the same work', async () => {
    await open('benchmark');
    const { adapter, sizes } = await results();
    expect(await text('#benchmark-adapter')).toContain(adapter.name);
    expect(sizes.map(({ side }) => side)).toEqual([128, 256, 512]);
    for (const { millisecondsPerIteration, gap } of sizes.flatMap(({ cpu, webgpu }) => [cpu, webgpu])) {
      expect(millisecondsPerIteration).toBeGreaterThan(0);
      expect(gap).toBeLessThan(5e-3);
    }
  });

  it('says so and uses the CPU where there is no WebGPU', async () => {
    const wrapWorkers = () => {
      window.Worker = class extends Worker {
        constructor(url, options) {
          const hide = URL.createObjectURL(
            new Blob(['delete WorkerNavigator.prototype.gpu'], { type: 'text/javascript' }),
          );
          super(
            URL.createObjectURL(new Blob([`import '${hide}'; import '${url}';`], { type: 'text/javascript' })),
            options,
          );
        }
      };
    };
    await open('benchmark', 1280, () => page.evaluateOnNewDocument(wrapWorkers));
    expect(await results()).toMatchObject({ adapter: null, sizes: Array(3).fill({ webgpu: null }) });
    expect(await text('#adapter')).toContain('no WebGPU');
    const timed = (await runCode('benchmark')).filter(([, backend, time]) => backend === 'cpu' && time > 0);
    expect(timed.map(([side]) => side)).toEqual([128, 256, 512]);
  });
});

it('ranks the example, and a file once a control has settled what its scores count', async () => {
  const file = join(folder, 'results.csv');
  writeFileSync(file, 'a,b,score\n<b>ant</b>,bee,7-3\nbee,cat,7-3\n<b>ant</b>,cat,4-6\n');
  const weights = async () => (await cells('#ranking tr')).slice(1).map(([name, , , weight]) => `${name} ${weight}`);
  await open('rank');
  await eventually(weights).toEqual(['turtle 52.4%', 'boom 33.3%', 'rush 14.3%', 'random 0.0%']);
  await (await page.$('#rank-file')).uploadFile(file);
  await eventually(() => text('#rank-file-error')).toContain('“6-4 counts: games won”');
  expect(await weights()).toEqual([]);
  await page.select('#rank-reading [name=scores]', 'wins');
  await eventually(weights).toEqual(['<b>ant</b> 40.0%', 'cat 40.0%', 'bee 20.0%']);
  expect((await runCode('rank')).map(([name, , , weight]) => `${name} ${(100 * weight).toFixed(1)}%`)).toEqual(
    await weights(),
  );
});

it('every view fits a phone, in the dark', async () => {
  await open('game', 360, () => page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]));
  await solved('66 × 45');
  for (const view of ['rank', 'poker', 'playground', 'race', 'robust', 'benchmark', 'game']) {
    await page.click(`nav a[href="#${view}"]`);
    await page.waitForSelector(`#${view}-view:not([hidden])`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(360);
    const top = (selector) => page.$eval(`#${view}-view ${selector}`, (node) => node.offsetTop);
    expect(await top('.results > *'), view).toBeLessThan(Math.min(400, await top('> .controls')));
  }
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(16, 19, 26)');
});
