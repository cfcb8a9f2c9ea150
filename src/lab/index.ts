/**
 * Tools for experiments on minimax methods.
 * @module saddlepoint/lab
 */
export { defineMethod } from './define-method.js';
export type { Coefficient, JointVector, MethodSetUp, MethodTools, VectorTools } from './tools.js';
