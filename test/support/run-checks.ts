import { afterAll, beforeAll, describe, it } from 'vitest';
import { cpu } from '../../src/backend/cpu/backend.js';
import { SimdBackend } from '../../src/backend/cpu/simd-backend.js';
import { callInPage, openWorkbench } from '../../tools/page.js';

/**
 * Runs the checks of test/checks/NAME.ts as tests: on 'cpu' and its 'simd' vectors in Node, and in headless Chrome with the kernel shapes for
 * 'software' and 'hardware' adapters. A check gets `options` for `solve`, and `open()` for a bare back end.
 */
export async function runChecks(name, places) {
  const { checks } = await import(`../checks/${name}.ts`);
  let workbench = null;
  let page = null;
  beforeAll(async () => {
    workbench = await openWorkbench();
    page = await workbench.open();
  });
  afterAll(() => workbench?.close());
  describe.each(places)(`${name} on %s`, (place) => {
    it.each(Object.keys(checks))('%s', async (check) => {
      if (place === 'cpu') await checks[check]({ options: { backend: 'cpu' }, open: () => cpu });
      else if (place === 'simd') await checks[check]({ open: () => new SimdBackend(2 ** 17) });
      else await callInPage(page, '/test/support/in-page.ts', 'runCheck', `/test/checks/${name}.ts`, check, place);
    });
  });
}
