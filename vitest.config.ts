import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { inlineSources } from './tools/inline-plugin.js';

/** `npm run test:quick` leaves out these files, which need the build or a browser, or take long. */
const SLOW = [
  'test/{backend,cli,demo,package}/**',
  'test/**/{back-ends,large}.test.ts',
  'test/methods/{interior-point,paper-settings,printed-schedule,steering}.test.ts',
  'test/problems/{games,new-family,polyhedron}.test.ts',
  'test/problems/tree/tree-game.test.ts',
  'test/solve/{memory,rescues,rewrites,set-up,units}.test.ts',
];

export default defineConfig(
  ({ mode }): ViteUserConfig => ({
    plugins: [inlineSources()],
    test: {
      include: ['test/**/*.test.ts'],
      ...(mode === 'quick' ? { exclude: SLOW } : { globalSetup: 'test/support/global-setup.ts' }),
      // Two files at a time: a software GPU uses every core, but much of a test is on one.
      maxWorkers: 2,
      testTimeout: 300_000,
      hookTimeout: 120_000,
      coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'html'], reportOnFailure: true },
    },
  }),
);
