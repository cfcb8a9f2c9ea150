import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import { inlineSources } from '../tools/inline-plugin.js';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  root: path('.'),
  base: './',
  plugins: [inlineSources()],
  worker: { format: 'es', plugins: (): Plugin[] => [inlineSources()] },
  resolve: {
    alias: [
      { find: /^saddlepoint$/, replacement: path('../src/index.ts') },
      { find: /^saddlepoint\/io$/, replacement: path('../src/io/index.ts') },
      { find: /^saddlepoint\/lab$/, replacement: path('../src/lab/index.ts') },
    ],
  },
  // Found only once the worker runs, these would make the development server reload the page.
  optimizeDeps: { entries: ['index.html', 'worker/main.ts'] },
});
