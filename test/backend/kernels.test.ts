import { runChecks } from '../support/run-checks.js';

await runChecks(
  'kernels',
  ['cpu', 'simd', 'software', 'hardware'],
  (place, check) => /ware/.test(place) && /onto (product|l1Ball)/.test(check),
);
