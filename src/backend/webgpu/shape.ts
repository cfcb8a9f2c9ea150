/** How kernels are shaped for a kind of adapter. Software rewards the opposite of what hardware does. */
export interface KernelShape {
  /** Invocations in a workgroup whose members work independently. */
  readonly width: number;
  /**
   * Invocations in a workgroup that reduces so many numbers. 128 is the most that compatibility mode allows, and a team
   * of one needs no barriers.
   */
  team(length: number): number;
  /** The workgroups that share a long vector. */
  readonly groups: number;
  /** Workgroups in one dispatch of a product. Kernels stride over the tasks that these do not cover. */
  readonly workgroups: number;
  /** Multiply-adds that make another workgroup worth starting. */
  readonly leastWork: number;
  /** Dense matrices are stored in 4×4 blocks, and one invocation takes a whole band of rows. */
  readonly packed: boolean;
  /** Invocations that a transposed product is spread over, if the matrix is large enough. */
  readonly parallelism: number;
  /** Multiply-adds in one submission: a fraction of a second, well inside a driver's two-second watchdog. */
  readonly workPerSubmission: number;
}

/** A longer vector is shared between workgroups, at the price of a dispatch for each reduction. No square matrix has one. */
export const LONGEST_SHORT_VECTOR: number = 2 ** 14;

export const HARDWARE: KernelShape = {
  width: 64,
  team: (): number => 128,
  groups: 256,
  workgroups: 65535,
  leastWork: 1,
  packed: false,
  parallelism: 2 ** 15,
  workPerSubmission: 2 ** 30,
};

export const SOFTWARE: KernelShape = {
  width: 4,
  // Larger teams only keep loops short: Mesa 22 silently ends them after 65,535 rounds.
  team: (length: number): number => (length <= 64 ? 1 : length <= 2 ** 12 ? 4 : length <= 2 ** 16 ? 16 : 128),
  groups: 64,
  workgroups: 64,
  leastWork: 256,
  packed: true,
  parallelism: 256,
  workPerSubmission: 2 ** 26,
};
