import { extremes } from '../../backend/cpu/vectors.js';
import type { Evaluation } from '../../model/point.js';

/** Work that may turn out to be wasted is held to this share of the work that cannot be avoided. */
export const WASTE: number = 0.3;
/** A forecast of the gradients still needed is trusted up to this many times those taken. */
const MOST_TRUST = 4;

interface Sighting {
  readonly gradients: number;
  /** The logarithm of the least gap so far. */
  readonly level: number;
}

/** Follows the gap of a matrix game's iterates, to tell what a finish is worth. */
export class Outlook {
  private readonly sightings: Sighting[] = [];

  /**
   * Returns the gradients that a finish may cost now: those that it would save, and the share that may be wasted.
   * @param expected The gradients that are still needed at the average rate so far.
   */
  worth({ field }: Evaluation, gradients: number, expected: number): number {
    const gap = Math.max(-extremes(field.x).least - extremes(field.y).least, Number.MIN_VALUE);
    const level = Math.min(Math.log(gap), this.sightings.at(-1)?.level ?? Infinity);
    this.sightings.push({ gradients, level });
    const saved = expected > 0 ? expected * this.slowdown() : 0;
    return WASTE * gradients + Math.min(saved, MOST_TRUST * gradients);
  }

  /** The gap of a hard game falls like a power of the gradients, so its average rate flatters the present one. */
  private slowdown(): number {
    const { sightings } = this;
    const [first, last] = [sightings[0], sightings[sightings.length - 1]];
    const middle = sightings.find(({ gradients }: Sighting): boolean => 3 * gradients >= last.gradients) ?? first;
    const rateFrom = ({ gradients, level }: Sighting): number => (level - last.level) / (last.gradients - gradients);
    return Math.max(rateFrom(first) / rateFrom(middle) || 1, 1);
  }
}
