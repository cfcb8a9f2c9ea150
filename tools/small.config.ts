import { defineConfig } from 'vite';

// The small build starts from the main one, whose kernels and workers are already compiled.
export default defineConfig({
  logLevel: 'warn',
  build: {
    target: 'es2022',
    outDir: 'dist/small',
    lib: { entry: { index: 'tools/small-entry.js' }, formats: ['es'] },
    rolldownOptions: { output: { minify: true }, checks: { pluginTimings: false } },
  },
});
