import { runChecks } from '../support/run-checks.js';

await runChecks(
  'steering',
  ['software', 'hardware'],
  (place, check) => place === 'software' || !/^(minimax-appa|pdhg) on|too long/.test(check),
);
