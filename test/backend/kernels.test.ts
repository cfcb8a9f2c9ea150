import { runChecks } from '../support/run-checks.js';

await runChecks('kernels', ['cpu', 'simd', 'software', 'hardware']);
