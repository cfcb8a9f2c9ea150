import { runChecks } from '../../support/run-checks.js';

await runChecks('terms', ['cpu', 'software', 'hardware'], (place, check) =>
  place === 'software' ? check.includes('quantal') : place === 'hardware' && !check.includes('twin'),
);
