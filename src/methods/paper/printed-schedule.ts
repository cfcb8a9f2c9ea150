import type { Constants } from '../../model/game.js';
import type { AgdPlan } from './agd.js';
import { momentumFor } from './momentum.js';
import type { MaximinPlan, ProximalPlan, Schedule } from './schedule.js';

/**
 * The constants as Lin, Jin and Jordan (2020) print them, for accuracy ε, on a back end whose numbers have
 * this precision. docs/paper.md lists each departure.
 */
export function paperSchedule(epsilon: number, precision: number, random: () => number): Schedule {
  return {
    warm: false,
    pick: (count: number): number => 1 + Math.floor(count * random()),
    maximin: (game: Constants): MaximinPlan =>
      algorithm3(precision, game.smoothness, game.x.modulus, game.y.modulus, epsilon),
    appa(game: Constants): ProximalPlan {
      const { smoothness: ell, x, y } = game;
      const kappaX = ell / x.modulus;
      const kappaY = ell / y.modulus;
      const delta = epsilon / (10 * kappaX * kappaY) ** 4;
      const ascent = algorithm1(precision, ell, y.modulus, epsilon / (100 * kappaX * kappaY));
      return {
        weight: 2 * ell,
        momentum: momentumFor(4 * kappaX),
        inner: algorithm3(precision, 3 * ell, 2 * ell, y.modulus, delta),
        response: { ascent, finalStep: 1 / (2 * kappaX * ell) },
      };
    },
    ppa(game: Constants): ProximalPlan {
      const { smoothness: ell, y } = game;
      const delta = (epsilon ** 2 / (((10 * ell) / y.modulus) ** 4 * ell)) * (epsilon / (ell * y.diameter)) ** 2;
      return {
        weight: 2 * ell,
        momentum: 0,
        inner: algorithm3(precision, 3 * ell, ell, y.modulus, delta),
        response: { ascent: algorithm1(precision, ell, y.modulus, delta) },
      };
    },
  };
}

function algorithm1(precision: number, ell: number, mu: number, epsilon: number): AgdPlan {
  const kappa = ell / mu;
  const threshold = ell > mu ? epsilon / (2 * kappa ** 2 * (ell - mu)) : Infinity;
  return { step: 1 / ell, momentum: momentumFor(kappa), threshold, limit: stepsToRounding(precision, kappa) };
}

function algorithm3(precision: number, ell: number, muX: number, muY: number, epsilon: number): MaximinPlan {
  const kappaX = ell / muX;
  const kappaY = ell / muY;
  const both = kappaX * kappaY;
  return {
    descent: algorithm1(precision, ell, muX, epsilon / (10 * both) ** 7),
    ascent: {
      step: 1 / (2 * kappaX * ell),
      momentum: momentumFor(16 * both),
      threshold: epsilon / ((10 * both) ** 4 * ell),
      limit: stepsToRounding(precision, 16 * both),
    },
    finalStep: 1 / (2 * kappaY * ell),
  };
}

/** After this many steps AGD's bound on the distance has fallen by the back end's precision. */
function stepsToRounding(precision: number, kappa: number): number {
  return Math.ceil(2 * Math.sqrt(kappa) * Math.log(1 / precision));
}
