import { runChecks } from '../../support/run-checks.js';

await runChecks(
  'trees',
  ['cpu', 'software', 'hardware'],
  (place, check) =>
    (place === 'hardware' && !check.includes('a batch')) || (place === 'software' && check.includes('each method')),
);
