import { defineConfig } from 'vite';
import { inlineSources } from './tools/inline-plugin.js';

export default defineConfig({
  // The build also runs inside npm pack, whose output scripts read.
  logLevel: 'warn',
  plugins: [inlineSources()],
  // linkedom's own bundle hides the licences of its parts, so its sources are bundled instead, without their optional canvas.
  resolve: {
    alias: [
      { find: /^linkedom\/worker$/, replacement: 'linkedom' },
      { find: /\/commonjs\/canvas\.cjs$/, replacement: '/commonjs/canvas-shim.cjs' },
    ],
  },
  build: {
    target: 'es2022',
    minify: false,
    lib: {
      entry: {
        index: 'src/index.ts',
        io: 'src/io/index.ts',
        lab: 'src/lab/index.ts',
        node: 'src/node.ts',
        cli: 'src/cli/main.ts',
      },
      formats: ['es'],
    },
    // The libraries that pages need are bundled, so that dist loads with no bundler or import map.
    rolldownOptions: { external: [/^node:/, 'commander', 'webgpu'], checks: { pluginTimings: false } },
    license: { fileName: 'licenses.md' },
  },
});
