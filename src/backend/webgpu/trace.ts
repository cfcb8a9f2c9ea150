import { cached } from '../../base/cached.js';
import { LONGEST_SHORT_VECTOR } from '../limits.js';
import { and, type Branch, type Condition, choose } from '../scalar.js';
import type { Allocator } from './allocator.js';
import { fuse } from './fusion.js';
import type { Fusible, Instruction } from './instruction.js';
import type { KernelWriter } from './kernel-writer.js';
import type { Launch, Resources } from './launch.js';
import type { Pool } from './memory.js';
import type { Slice } from './slice.js';
import type { Cell, Value } from './value.js';

export function scopeFor(length: number): Fusible['scope'] {
  return length > LONGEST_SHORT_VECTOR ? 'grid' : 'team';
}

export function poolFor(length: number): Pool {
  return length > LONGEST_SHORT_VECTOR ? 'long' : 'short';
}

/**
 * A trace records operations. Variables are formulas over the values that they had at its start, and are stored once,
 * at its end, so any kernel can work out any scalar for itself.
 */
export class Trace {
  /** The operations that are recorded now take effect only under this condition. */
  condition: Condition = true;
  private readonly instructions: Instruction[] = [];
  private readonly initial = new Map<Slice, Cell>();
  private readonly assigned = new Map<Slice, Value>();
  private readonly storedConditions = new Map<Condition, Slice>();

  constructor(
    readonly resources: Resources,
    /** Allocates the slices that are not needed after the end of the trace. */
    readonly temporaries: Allocator,
    /** A word that holds 1. */
    one: Slice,
  ) {
    this.storedConditions.set(true, one);
  }

  add(instruction: Instruction): void {
    this.instructions.push(instruction);
  }

  when(condition: Condition, body: Branch): Condition {
    if (condition === false) return false;
    const outer = this.condition;
    this.condition = and(outer, condition);
    const result = body() ?? true;
    this.condition = outer;
    return and(condition, result);
  }

  get(variable: Slice): Value {
    return (
      this.assigned.get(variable) ??
      cached(this.initial, variable, (): Cell => ({ operator: 'stored', slice: variable }))
    );
  }

  set(variable: Slice, value: Value): void {
    this.assigned.set(variable, choose(this.condition, value, this.get(variable)));
  }

  /** Stores the present condition in a word of memory, for a standalone kernel to read. */
  storedCondition(): Slice {
    const { condition } = this;
    return cached(this.storedConditions, condition, (): Slice => {
      const cell = condition as Cell;
      if (cell.operator === 'stored' && cell.index === undefined && !cell.inParts) return cell.slice;
      const slice = this.temporaries.take('short', 1);
      this.store(new Map([[slice, condition]]));
      return slice;
    });
  }

  /** Writes each value at the same index of its slice, whatever the condition. */
  store(values: ReadonlyMap<Slice, Value>, index = 0): void {
    this.add(storing(values, index));
  }

  finish(): Launch[] {
    const { instructions, assigned, resources } = this;
    const copies = this.copyVariables();
    const copied = [...copies.values()];
    if (assigned.size > 0) this.add({ ...storing(assigned), reads: copied, crosswise: copied });
    return fuse(instructions, resources, copies);
  }

  /**
   * A variable cannot be stored in a dispatch whose other workgroups read it. So the first fused dispatch copies the
   * variables for the later ones to read, and storing them needs no dispatch of its own.
   */
  private copyVariables(): Map<Slice, Slice> {
    const copies = new Map<Slice, Slice>();
    const hasGrid = this.instructions.some(({ scope }: Instruction): boolean => scope === 'grid');
    if (!hasGrid || !this.resources.shape.fewDispatches) return copies;
    const values = new Map<Slice, Value>();
    for (const [variable, cell] of this.initial) {
      if (!this.assigned.has(variable)) continue;
      const copy = this.temporaries.take('short', 1);
      copies.set(variable, copy);
      values.set(copy, cell);
    }
    if (values.size > 0) this.instructions.unshift(storing(values));
    return copies;
  }
}

function storing(values: ReadonlyMap<Slice, Value>, index = 0): Fusible {
  const emit = (writer: KernelWriter): void => {
    for (const [slice, value] of values) writer.store(slice, index > 0 ? writer.word(index) : '0u', value);
  };
  return { scope: 'team', length: 1, reads: [], writes: [...values.keys()], values: [...values.values()], emit };
}
