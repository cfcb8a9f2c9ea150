import { runChecks } from '../support/run-checks.js';

await runChecks('games', ['cpu', 'software'], (place, check) => place === 'software' && check.includes('awkward'));
