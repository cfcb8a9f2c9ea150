import { runChecks } from '../support/run-checks.js';

await runChecks(
  'settings',
  ['cpu', 'software'],
  (place, check) => place === 'software' && /gradient of Φ|printed/.test(check),
);
