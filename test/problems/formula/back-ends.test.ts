import { runChecks } from '../../support/run-checks.js';

await runChecks('formulas', ['cpu', 'software', 'hardware'], (place) => place === 'software');
