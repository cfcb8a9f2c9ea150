/** How kernels are shaped for a kind of adapter. Software rewards the opposite of what hardware does. */
export interface KernelShape {
  /** The size of a workgroup whose invocations work independently. */
  readonly width: number;
  /**
   * Returns the size of a workgroup that reduces `length` numbers. Compatibility mode allows at most 128, and a team of
   * one needs no barriers.
   */
  team(length: number): number;
  /** The number of workgroups that share a long vector. */
  readonly groups: number;
  /** The most workgroups in one dispatch of a product. Kernels stride over the tasks that these do not cover. */
  readonly workgroups: number;
  /** Another workgroup is worth starting for this many multiply-adds. */
  readonly leastWork: number;
  /** Whether neighbouring invocations read neighbouring entries of a matrix. If not, each walks lines of its own. */
  readonly coalesced: boolean;
  /** Whether dispatches and pipelines cost so much that every workgroup should repeat work to save one. */
  readonly fewDispatches: boolean;
  /** A product is spread over this many invocations, if the matrix is large enough. */
  readonly parallelism: number;
  /** A submission holds this many multiply-adds: a fraction of a second, well inside a driver's two-second watchdog. */
  readonly workPerSubmission: number;
}

export const HARDWARE: KernelShape = {
  width: 64,
  team: (): number => 128,
  groups: 256,
  workgroups: 65535,
  leastWork: 1,
  coalesced: true,
  fewDispatches: true,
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
  coalesced: false,
  fewDispatches: false,
  parallelism: 256,
  workPerSubmission: 2 ** 26,
};
