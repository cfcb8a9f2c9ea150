import { runChecks } from '../support/run-checks.js';

await runChecks('steering', ['software', 'hardware'], (place) => place === 'software');
