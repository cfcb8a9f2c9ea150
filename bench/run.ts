// npm run bench [-- SECTION...]: measures in headless Chrome, and writes bench/results and the manual's tables.
// It also prints whether each target was met.

import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { callInPage, openWorkbench } from '../tools/page.js';
import { chosenSections, digits, publish, saveJson } from './report.js';
import { batch } from './sections/batch.js';
import { costs } from './sections/costs.js';
import { factorisation } from './sections/factorisation.js';
import { formula } from './sections/formula.js';
import { host } from './sections/host.js';
import { kernels } from './sections/kernels.js';
import { large } from './sections/large.js';
import { own } from './sections/own.js';
import { release } from './sections/release.js';
import { memory, scaling } from './sections/scaling.js';
import type { Chrome, HostTimed, Section } from './sections/section.js';
import { solvers } from './sections/solvers.js';
import { structured, waste } from './sections/structured.js';
import { threads } from './sections/threads.js';
import { trees } from './sections/trees.js';

const SECTIONS: Record<string, Section> = {
  kernels,
  costs,
  host,
  batch,
  threads,
  memory,
  scaling,
  large,
  release,
  solvers,
  structured,
  waste,
  trees,
  factorisation,
  formula,
  own,
};
/** The sections whose tables stand on another page than docs/benchmarks.md. */
const PAGES: Record<string, string> = { own: 'experiments.md' };
const chosen = chosenSections(Object.keys(SECTIONS));
const workbench = await openWorkbench([], ['yalps']);

const chrome: Chrome = {
  async call<Result>(module: string, name: string, ...args: unknown[]): Promise<Result> {
    const result = await chrome.capped<Result>(1500, module, name, ...args);
    if (result === undefined) throw new Error(`${name} did not finish.`);
    return result;
  },
  async capped<Result>(seconds: number, module: string, name: string, ...args: unknown[]): Promise<Result | undefined> {
    const page = await workbench.open();
    try {
      const timeout = setTimeout(1000 * seconds, undefined, { ref: false });
      return await Promise.race([callInPage<Result>(page, `/bench/page/${module}.ts`, name, ...args), timeout]);
    } finally {
      await page.close();
    }
  },
  async hostTime<Result>(module: string, name: string, ...args: unknown[]): Promise<HostTimed<Result>> {
    const page = await workbench.open();
    try {
      const session = await page.createCDPSession();
      await session.send('Performance.enable');
      const threadSeconds = async (): Promise<number> =>
        (await session.send('Performance.getMetrics')).metrics.find(({ name }): boolean => name === 'ThreadTime')
          ?.value ?? NaN;
      await callInPage(page, `/bench/page/${module}.ts`, name, ...args);
      const before = await threadSeconds();
      const result = await callInPage<Result>(page, '/bench/page/prepared.ts', 'runPrepared');
      return { result, milliseconds: 1000 * ((await threadSeconds()) - before) };
    } finally {
      await page.close();
    }
  },
};

try {
  const machine = {
    processor: `${cpus()[0].model.trim()}, ${cpus().length} cores`,
    browser: await workbench.browser.version(),
    adapter: await chrome.call<string>('device', 'describeAdapter'),
  };
  for (const name of chosen) {
    const { results, markdown, targets = [] } = await SECTIONS[name](chrome);
    saveJson(name, { machine, results, targets });
    publish(
      PAGES[name] ?? 'benchmarks.md',
      name,
      `${markdown}\n\n${machine.processor}; Node ${process.version}; ${machine.browser}; WebGPU on ${machine.adapter}.`,
    );
    for (const { what, measured, wanted, met } of targets)
      console.log(`Target ${met ? 'met' : 'MISSED'}: ${what} is ${digits(measured)}, and should be ${wanted}.`);
  }
} finally {
  await workbench.close();
}
