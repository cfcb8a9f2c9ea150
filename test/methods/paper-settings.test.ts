import { runChecks } from '../support/run-checks.js';

await runChecks('settings', ['cpu', 'software']);
