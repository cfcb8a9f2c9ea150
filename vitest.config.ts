import { defineConfig } from 'vitest/config';
import { inlineSources } from './tools/inline-plugin.js';

export default defineConfig({
  plugins: [inlineSources()],
  // Two files at a time: a software GPU uses every core, but much of a test is on one.
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
