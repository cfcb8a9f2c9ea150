import { afterAll, beforeAll, describe, it } from 'vitest';
import { cpu } from '../../src/backend/cpu/backend.js';
import { SimdBackend } from '../../src/backend/cpu/simd-backend.js';
import { callInPage, openWorkbench } from '../../tools/page.js';

export const isThorough = import.meta.env.MODE === 'thorough';

/**
 * Runs the checks of test/checks/NAME.ts as tests: on 'cpu' and its 'simd' vectors in Node, and in headless Chrome with the kernel shapes for
 * 'software' and 'hardware' adapters. A check gets `options` for `solve`, and `open()` for a bare back end.
 * The checks that `isLong` picks are the slowest, mostly on a software adapter, so they run only under `npm run test:thorough`.
 */
export async function runChecks(name, places, isLong = (_place, _check) => false) {
  const { checks } = await import(`../checks/${name}.ts`);
  let workbench = null;
  let page = null;
  beforeAll(async () => {
    workbench = await openWorkbench();
    page = await workbench.open();
  });
  afterAll(() => workbench?.close());
  const checksOn = (place) => Object.keys(checks).filter((check) => isThorough || !isLong(place, check));
  describe.each(places.filter((place) => checksOn(place).length > 0))(`${name} on %s`, (place) => {
    it.each(checksOn(place))('%s', async (check) => {
      if (place === 'cpu') await checks[check]({ options: { backend: 'cpu' }, open: () => cpu });
      else if (place === 'simd') await checks[check]({ open: () => new SimdBackend(2 ** 17) });
      else await callInPage(page, '/test/support/in-page.ts', 'runCheck', `/test/checks/${name}.ts`, check, place);
    });
  });
}
