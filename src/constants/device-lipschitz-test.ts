import { above, type Condition, plus, times, type Variable } from '../backend/scalar.js';
import type { Backend, Vec } from '../backend/types.js';
import type { Evaluator } from '../model/evaluator.js';
import { OTHER, type Pair, type Side } from '../model/point.js';
import { COARSEST_NOISE } from './gradient-noise.js';
import { cpuLipschitzTest, LipschitzTest, type Overrun, type StepLimits } from './lipschitz-test.js';

/** The device's gradients overran the smoothness where Float64 ones do not: its numbers are too coarse to go on. */
export class PrecisionExhausted extends Error {}

/** Halts a device at a step too long, and keeps that step for the host to confirm. */
export class DeviceLipschitzTest {
  readonly intact: Variable<Condition>;
  private readonly trippedByY: Variable<Condition>;
  /** The point that the step led to. */
  private readonly point: Pair<Vec>;
  private readonly tests: Pair<LipschitzTest>;

  constructor(
    private readonly backend: Backend,
    private readonly limits: StepLimits,
  ) {
    this.intact = backend.flag(true);
    this.trippedByY = backend.flag(false);
    this.point = { x: backend.vector(limits.sets.x.dimension), y: backend.vector(limits.sets.y.dimension) };
    const testOf = (side: Side): LipschitzTest =>
      new LipschitzTest(
        backend,
        side,
        limits,
        ({ seen, allowed, size, own, other }: Overrun): Condition =>
          backend.when(above(seen, plus(allowed, times(COARSEST_NOISE, size))), (): void => {
            backend.combine(this.point[side], 1, own);
            backend.combine(this.point[OTHER[side]], 1, other);
            this.trippedByY.value = side === 'y';
            this.intact.value = false;
          }),
      );
    this.tests = { x: testOf('x'), y: testOf('y') };
  }

  observe(side: Side, gradient: Vec, own: Vec, other: Vec): void {
    this.backend.when(this.intact.value, (): void => this.tests[side].observe(gradient, own, other));
  }

  /**
   * Repeats the step that halted the device in Float64.
   * @throws StepTooLong if that trips too, else PrecisionExhausted.
   */
  async confirm(evaluator: Evaluator): Promise<never> {
    const { backend, tests, point } = this;
    const ends = (side: Side): Vec[] => [tests[side].last.own, tests[side].last.other, point[side], point[OTHER[side]]];
    const [[byY], ...values] = await backend.read([this.trippedByY, ...ends('x'), ...ends('y')]);
    const side = byY ? 'y' : 'x';
    const lipschitzTest = cpuLipschitzTest(side, this.limits);
    for (const k of byY ? [4, 6] : [0, 2]) {
      const [own, other] = [evaluator.project(side, values[k]), evaluator.project(OTHER[side], values[k + 1])];
      lipschitzTest.observe(evaluator.gradient(side, own, other), own, other);
    }
    throw new PrecisionExhausted();
  }
}
