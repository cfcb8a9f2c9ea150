import type { Encoder } from './encoder.js';
import type { Launch } from './launch.js';

/**
 * Interleaves the lanes' launches into dispatches, keeping each lane's order. The lane with the most left picks the
 * next target and every lane that is at that target joins, so lanes that took different branches fall back into step.
 */
export function mergeLanes(tapes: readonly (readonly Launch[])[], encoder: Encoder): void {
  const heads = new Uint32Array(tapes.length);
  for (;;) {
    let leader = 0;
    for (let k = 1; k < tapes.length; k++) {
      if (tapes[k].length - heads[k] > tapes[leader].length - heads[leader]) leader = k;
    }
    const target = tapes[leader][heads[leader]]?.target;
    if (!target) return;
    for (let k = 0; k < tapes.length; k++) {
      const tape = tapes[k];
      if (tape[heads[k]]?.target !== target) continue;
      do encoder.add(tape[heads[k]++]);
      while (tape[heads[k]]?.target === target && tape[heads[k]].independent);
    }
    encoder.dispatch(target);
  }
}
