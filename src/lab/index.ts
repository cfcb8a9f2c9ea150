/**
 * Tools for experiments on minimax methods.
 * @module saddlepoint/lab
 */
export { type CompareOptions, compare, type Run } from './compare.js';
export { defineMethod } from './define-method.js';
export { gradient } from './gradient.js';
export {
  type LowerBoundGameOptions,
  lowerBoundGame,
  type RandomMatrixGameOptions,
  type RandomQuadraticGameOptions,
  randomMatrixGame,
  randomQuadraticGame,
  type SolvedProblem,
} from './instances.js';
export { type PlotOptions, plot } from './plot.js';
export { project } from './project.js';
export type { Coefficient, JointVector, MethodSetUp, MethodTools, VectorTools } from './tools.js';
