import { runChecks } from '../../support/run-checks.js';

await runChecks(
  'formulas',
  ['cpu', 'software', 'hardware'],
  (place, check) => place === 'software' || (place === 'hardware' && /is flat|zero caps|a batch/.test(check)),
);
