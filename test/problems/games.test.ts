import { runChecks } from '../support/run-checks.js';

await runChecks('games', ['cpu', 'software']);
