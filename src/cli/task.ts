import type { Problem, Solution } from '../index.js';

/** A labelled vector of a result. */
export interface Part {
  readonly name: string;
  readonly values: Float64Array;
  readonly labels?: readonly string[];
}

/** How a command presents a solution. */
export interface Report {
  /** The paragraphs that are printed for a person to read, each as its lines. */
  readonly paragraphs: readonly (readonly string[])[];
  /** Fields of the JSON result, which add to the solution's or replace them. */
  readonly fields: Readonly<Record<string, unknown>>;
  /** The rows of a CSV result. */
  readonly parts: readonly Part[];
}

/** The problem that a command read from its file, and how to report a solution. */
export interface Task {
  readonly problem: Problem;
  readonly labels: { readonly x?: readonly string[]; readonly y?: readonly string[] };
  readonly notes: readonly string[];
  readonly report: (solution: Solution) => Report;
}
