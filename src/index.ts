/**
 * Certified solutions of zero-sum games and minimax problems.
 * @module saddlepoint
 */
export type { ShaderData, UserShader } from './backend/custom.js';
export { InputError } from './base/errors.js';
export type { Mention } from './base/message.js';
export type { Certificate } from './certificates/measure.js';
export type { ForeignMatrix } from './input/foreign.js';
export type { CsrMatrix, DenseMatrix, DiagonalMatrix, EntryMatrix, LinearOperator, Matrix } from './input/types.js';
export type { MethodName, OwnMethod } from './methods/table.js';
export type { Escape } from './model/model.js';
export type { Problem } from './model/problem.js';
export { type Analysis, analyze, type MatrixPlayer, type TreePlayer } from './problems/analysis/analyze.js';
export type { SolvedConstraint } from './problems/formula/constraints.js';
export {
  type FormulaGame,
  type FormulaGameOptions,
  type FormulaGameSolution,
  formulaGame,
} from './problems/formula/formula-game.js';
export type { VariableValues } from './problems/formula/variables.js';
export type { MatrixGameSolution } from './problems/matrix/matrix-game.js';
export { type MatrixGame, matrixGame } from './problems/matrix/matrix-game.js';
export { type QuadraticGameOptions, quadraticGame } from './problems/quadratic/quadratic-game.js';
export { rank } from './problems/ranking/rank.js';
export type { MatchResult, RankedAgent, Ranking, RankOptions, RankProgress } from './problems/ranking/types.js';
export { type RobustLearning, type RobustLearningOptions, robustLearning } from './problems/robust/robust-learning.js';
export { type SmoothGameOptions, smoothGame } from './problems/smooth/smooth-game.js';
export { lock, type PartialStrategy } from './problems/tree/lock.js';
export type { ChanceNode, DecisionNode, GameNode, GameTree, PayoffNode, Strategy } from './problems/tree/nodes.js';
export { type TreeGame, type TreeGameSolution, treeGame } from './problems/tree/tree-game.js';
export { type BallOptions, ball } from './sets/ball.js';
export { box, nonnegative, reals } from './sets/box.js';
export { type L1BallOptions, l1Ball } from './sets/l1-ball.js';
export { type PolyhedronOptions, polyhedron } from './sets/polyhedron.js';
export { product } from './sets/product.js';
export { rowwise } from './sets/rowwise.js';
export type { ConvexSet } from './sets/set.js';
export { type SimplexOptions, simplex } from './sets/simplex.js';
export { type CertifyOptions, certify, type NamedPoint } from './solve/certify.js';
export {
  type AgdOptions,
  agd,
  type InexactAppaOptions,
  inexactAppa,
  type MinimizeOptions,
  type Minimum,
} from './solve/minimize.js';
export { solve, solveBatch, solveSync } from './solve/solve.js';
export type { HistoryEntry, Progress, Solution, SolveOptions, Status } from './solve/types.js';
