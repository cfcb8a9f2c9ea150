import { hasEntries, type Operator, productWork } from '../operator.js';
import { hasSimd } from './heap.js';

/** Below this many entries, a product is about as fast without WebAssembly, so its absence gets no warning. */
const LEAST_MISSED = 2 ** 10;

/** Returns a warning if WebAssembly is missing and would make products with these matrices far faster. */
export function missingSimdWarning(matrices: readonly Operator[]): string | undefined {
  const isSmall = (matrix: Operator): boolean => !hasEntries(matrix) || productWork(matrix) < LEAST_MISSED;
  if (matrices.every(isSmall) || hasSimd()) return undefined;
  return "WebAssembly SIMD is missing or forbidden here, so the CPU is several times slower. In a page, add 'wasm-unsafe-eval' to the script-src of its content security policy.";
}
