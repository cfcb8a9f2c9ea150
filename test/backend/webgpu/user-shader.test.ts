import { runChecks } from '../../support/run-checks.js';

await runChecks('user-shader', ['software']);
