// A sender y spreads power over noisy channels for the most capacity; a jammer x spreads its own for the least.
import assert from 'node:assert/strict';
import { formulaGame, simplex, solve } from 'saddlepoint';

const noise = [0.2, 0.5, 1, 4];
const { x, y, value, certificate } = await solve(
  formulaGame({
    f: 'sum(log(1 + y / (noise + x)))',
    data: { noise },
    X: simplex(4, { total: 1 }),
    Y: simplex(4, { total: 2 }),
  }),
);
console.log('jammer', x, 'sender', y, 'capacity', value, certificate);

// Both fill the quietest channels to a level: the jammer the first two to 0.85, and then the sender three to 4.7/3.
const level = 4.7 / 3;
assert.equal(certificate.kind, 'gap');
assert.ok(Math.abs(value - (2 * Math.log(level / 0.85) + Math.log(level))) < 1e-7);
