import { runChecks } from '../support/run-checks.js';

await runChecks('new-family', ['cpu', 'software']);
