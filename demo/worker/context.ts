/** What a job gets besides its input. */
export interface Context<Progress> {
  readonly signal: AbortSignal;
  report(update: Progress): void;
}
