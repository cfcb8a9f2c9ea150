import { expect, it, onTestFinished } from 'vitest';
import { callInPage, openWorkbench } from '../../tools/page.js';

it("a user's extragradient takes at most 1.2 times the built-in one's dispatches", async () => {
  const workbench = await openWorkbench();
  onTestFinished(() => workbench.close());
  const { builtIn, own } = await callInPage(
    await workbench.open(),
    '/bench/page/own.ts',
    'costs',
    'webgpu',
    300,
    100,
    0,
  );
  expect(own.gradients).toBe(builtIn.gradients);
  expect(builtIn.dispatches).toBeGreaterThan(builtIn.gradients);
  expect(own.dispatches).toBeLessThanOrEqual(1.2 * builtIn.dispatches);
});
