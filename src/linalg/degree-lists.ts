const NONE = -1;

/** The nodes that are still to be eliminated, in a linked list for each degree. */
export class DegreeLists {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  readonly degrees: Int32Array;
  private least = 0;

  constructor(n: number) {
    this.heads = new Int32Array(n + 1).fill(NONE);
    [this.next, this.previous, this.degrees] = [new Int32Array(n), new Int32Array(n), new Int32Array(n)];
  }

  insert(node: number, degree: number): void {
    const { heads, next, previous } = this;
    next[node] = heads[degree];
    previous[node] = NONE;
    this.degrees[node] = degree;
    if (heads[degree] !== NONE) previous[heads[degree]] = node;
    heads[degree] = node;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const { heads, next, previous } = this;
    if (previous[node] === NONE) heads[this.degrees[node]] = next[node];
    else next[previous[node]] = next[node];
    if (next[node] !== NONE) previous[next[node]] = previous[node];
  }

  pop(): number {
    while (this.heads[this.least] === NONE) this.least++;
    const node = this.heads[this.least];
    this.remove(node);
    return node;
  }
}
