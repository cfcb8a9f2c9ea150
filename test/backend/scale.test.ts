import { runChecks } from '../support/run-checks.js';

await runChecks('scale', ['cpu', 'software'], (place, check) => check.includes('million') || place === 'software');
