// AssemblyScript. src/backend/cpu/kernels.ts declares these for TypeScript. Addresses and steps count bytes.
export { bothProducts } from './both-products';
export { multiply32, multiply64, multiplyTransposed32, multiplyTransposed64 } from './dense';
export { extremes, largest, narrow } from './precision';
export { clampedSums, clampShifted, clampStep } from './projections';
export { combineRows } from './rows';
export { magnitudeTiles, multiplyTiles32, multiplyTiles64 } from './tiles';
export { realize, regrets } from './treeplex';
export { addProducts, updatedLine } from './updates';
export { addScaled, combine1, combine2, combine3, dot, multiplyDiagonal } from './vectors';
