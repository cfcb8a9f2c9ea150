import { defineConfig } from 'vitest/config';
import { inlineSources } from './tools/inline-plugin.js';

export default defineConfig({
  plugins: [inlineSources()],
  // Files take turns: a software GPU uses every core, and the packaged Chromium unpacks to one place.
  test: { include: ['test/**/*.test.ts'], fileParallelism: false, testTimeout: 300_000, hookTimeout: 120_000 },
});
