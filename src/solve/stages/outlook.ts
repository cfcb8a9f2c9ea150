import { WASTE } from '../../methods/exact/waste.js';

/** A forecast of the gradients still needed is trusted up to this many times those taken, once there are enough to go by. */
const MOST_TRUST = 8;
const FULLY_TRUSTED_FROM = 128;
/** The certificate's falls are compared between stretches in which the gradients grow by this factor. */
const STRETCH = 3;
/** Iterations often speed up near their end, so the falls are presumed to grow this many times faster than they have. */
const OPTIMISM = 1.5;

interface Sighting {
  readonly gradients: number;
  /** The logarithm of the least certificate so far. */
  readonly level: number;
}

/** Follows the fall of the certificate, to tell what an exact finish is worth. */
export class Outlook {
  private readonly sightings: Sighting[] = [];

  note(gradients: number, certificate: number): void {
    const level = Math.min(Math.log(Math.max(certificate, Number.MIN_VALUE)), this.sightings.at(-1)?.level ?? Infinity);
    this.sightings.push({ gradients, level });
  }

  /**
   * Returns the gradients that a finish may cost now: those that it would save, and the share that may be wasted.
   * @param excess How many times too large the certificate is.
   */
  worth(excess: number): number {
    const { gradients } = this.sightings[this.sightings.length - 1];
    const trusted = gradients * Math.max(MOST_TRUST * Math.min(gradients / FULLY_TRUSTED_FROM, 1), 1);
    return WASTE * gradients + (excess > 1 ? Math.min(this.remaining(gradients, excess), trusted) : 0);
  }

  /**
   * Under linear convergence each stretch gains `STRETCH` times as many digits as the one before, and under a power law it
   * gains equally many. The forecast sums that geometric series until it has the digits that are missing.
   */
  private remaining(gradients: number, excess: number): number {
    const [early, middle, now] = [2, 1, 0].map((back: number): number => this.levelAt(gradients / STRETCH ** back));
    const fall = middle - now;
    if (!(fall > 0 && fall < Infinity)) return Infinity;
    const growth = Math.min(OPTIMISM * Math.max(fall / (early - middle), 1), STRETCH);
    const stretches = Math.log1p((Math.log(excess) * (growth - 1)) / (fall * growth)) / Math.log(growth);
    return gradients * (STRETCH ** stretches - 1);
  }

  /** Interpolates between the sightings. */
  private levelAt(gradients: number): number {
    const { sightings } = this;
    const next = sightings.findIndex((sighting: Sighting): boolean => sighting.gradients >= gradients);
    const [before, after] = [sightings[next - 1], sightings[next]];
    if (!(before?.level < Infinity)) return after.level;
    const share = (after.gradients - gradients) / (after.gradients - before.gradients);
    return after.level + share * (before.level - after.level);
  }
}
