import { runChecks } from '../support/run-checks.js';

await runChecks('scale', ['cpu', 'software'], (place, check) => place === 'software' && check.includes('million'));
