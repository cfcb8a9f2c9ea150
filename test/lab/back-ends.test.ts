import { runChecks } from '../support/run-checks.js';

await runChecks(
  'experiments',
  ['cpu', 'software', 'hardware'],
  (place, check) => place === 'hardware' && !/step may depend/.test(check),
);
