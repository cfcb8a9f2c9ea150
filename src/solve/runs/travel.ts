import { not, plus, type Variable } from '../../backend/scalar.js';
import { type DeviceBackend, squaredDistance, type Vec } from '../../backend/types.js';
import type { Frame } from '../../model/frame.js';
import { bothOf, type Pair, SIDES, type Side } from '../../model/point.js';

/**
 * Measures on a device how far the iterate moves in a stretch. The routine that does so also moves the frames' origins
 * when asked to, so that the two share their kernels.
 */
export class Travel {
  /** The squared distance between the iterates at the last two measurements. */
  readonly squared: Variable;
  readonly measure: () => void;
  /** Calls `shift` at the start of a stretch. */
  readonly recenter: () => void;

  constructor(backend: DeviceBackend, frames: Pair<Frame>, iterate: Pair<Vec>, shift: () => void) {
    const marks = bothOf((side: Side): Vec => frames[side].position());
    const isCentred = backend.flag(true);
    this.squared = backend.variable(0);
    for (const side of SIDES) backend.write(marks[side], new Float64Array(marks[side].length));
    this.measure = backend.compile((): void => {
      backend.when(not(isCentred.value), shift);
      isCentred.value = true;
      this.squared.value = plus(
        squaredDistance(backend, iterate.x, marks.x),
        squaredDistance(backend, iterate.y, marks.y),
      );
      for (const side of SIDES) backend.combine(marks[side], 1, iterate[side]);
    });
    this.recenter = (): void => {
      backend.zero(isCentred);
      this.measure();
    };
  }
}
