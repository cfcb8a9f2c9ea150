/** Watches a number that should fall. It is looked at each time that the gradients have doubled. */
export class SlowProgress {
  private mark = Infinity;

  constructor(
    private nextLook: number,
    /** A number that has not fallen to this share of itself between two looks is falling slowly. */
    private readonly share: number,
  ) {}

  /** `force` takes a look before one is due. */
  isSlow(gradients: number, value: number, force = false): boolean {
    if (gradients < this.nextLook && !force) return false;
    const isSlow = !(value < this.share * this.mark);
    [this.mark, this.nextLook] = [value, 2 * gradients];
    return isSlow;
  }
}
