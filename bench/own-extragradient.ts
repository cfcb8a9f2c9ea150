import type { OwnMethod } from '../src/index.js';
import { defineMethod, type MethodTools } from '../src/lab/index.js';

/** The extragradient method with a fixed step, as a user would write it. */
export function ownExtragradient(eta: number): OwnMethod {
  return defineMethod('mine', ({ z, copy, field, combine, project }: MethodTools): (() => void) => {
    const [half, g] = [copy(z), copy(z)];
    return (): void => {
      field(g, z);
      combine(half, 1, z, -eta, g);
      project(half);
      field(g, half);
      combine(z, 1, z, -eta, g);
      project(z);
    };
  });
}
