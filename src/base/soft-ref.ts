/** The references that still hold their targets. */
const holding = new Set<SoftRef<object>>();

/**
 * A weak reference that can be dropped. A `WeakRef` keeps its target alive until the running synchronous code ends, so
 * one for each round of a loop keeps them all. This holds its target itself until then, and only then becomes weak.
 */
export class SoftRef<Target extends object> {
  private weak: WeakRef<Target> | undefined;

  constructor(private held: Target | undefined) {
    if (holding.size === 0) queueMicrotask(SoftRef.weakenAll);
    holding.add(this);
  }

  deref(): Target | undefined {
    return this.held ?? this.weak?.deref();
  }

  /** Forgets the target, if this reference is what keeps it alive. */
  release(): void {
    this.held = undefined;
    holding.delete(this);
  }

  private static weakenAll(): void {
    for (const reference of holding) {
      reference.weak = reference.held && new WeakRef(reference.held);
      reference.release();
    }
  }
}
