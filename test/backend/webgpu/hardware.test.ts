import { runChecks } from '../../support/run-checks.js';

await runChecks('hardware', ['hardware']);
