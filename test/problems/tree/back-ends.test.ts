import { runChecks } from '../../support/run-checks.js';

await runChecks('trees', ['cpu', 'software', 'hardware']);
