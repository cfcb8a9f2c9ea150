import { cached } from '../../base/cached.js';
import type { Condition, ScalarOperator } from '../scalar.js';
import { finite, type Page, type Slice } from './slice.js';
import type { Cell, Value } from './value.js';

/** Writes the statements for entry `i` of some vectors. */
export interface Entry {
  read(vector: Slice): string;
  write(vector: Slice, expression: string): void;
  /** Sums the expression over the workgroup's entries, into its own word of the cell's slice. */
  sum(cell: Cell, expression: string): void;
  statement(code: string): void;
}

const OPERATORS: Record<ScalarOperator, (a: string, b: string, c: string) => string> = {
  plus: (a: string, b: string): string => `${a} + ${b}`,
  times: (a: string, b: string): string => `${a} * ${b}`,
  over: (a: string, b: string): string => `${a} / ${b}`,
  sqrt: (a: string): string => `sqrt(${a})`,
  min: (a: string, b: string): string => `min(${a}, ${b})`,
  max: (a: string, b: string): string => `max(${a}, ${b})`,
  below: (a: string, b: string): string => `f32(${a} < ${b})`,
  not: (a: string): string => `1.0 - ${a}`,
  choose: (condition: string, yes: string, no: string): string => `select(${no}, ${yes}, ${condition} != 0.0)`,
};

interface Loop {
  readonly count: number;
  readonly condition: Condition;
  readonly limit: string;
  readonly body: string[];
  readonly entries: Map<Slice, string>;
  readonly written: Set<Slice>;
  readonly sums: Map<Cell, string>;
}

const bits = new Uint32Array(1);
const float = new Float32Array(bits.buffer);

/**
 * Writes the WGSL of one fused kernel. Offsets, lengths and numbers go into its record and not its code, so problems of
 * any size and data share the kernel.
 */
export class KernelWriter {
  readonly pages: Page[] = [];
  /** The first word is 0 only in the records that pad a workgroup of solo teams. */
  readonly record: number[] = [1];
  readonly libraries: Map<string, () => string> = new Map();
  private readonly fields = ['live: u32'];
  private readonly lines: string[] = [];
  private readonly stores: string[] = [];
  private readonly names = new Map<Value | Slice, string>();
  private loop: Loop | undefined;
  private locals = 0;

  constructor(private readonly scope: 'team' | 'grid') {}

  /** Puts a whole number in the record, and returns the WGSL that reads it as a u32. */
  word(value: number): string {
    return this.field('u32', value);
  }

  page({ page }: Slice): string {
    if (!this.pages.includes(page)) this.pages.push(page);
    return `page${this.pages.indexOf(page)}`;
  }

  offset(slice: Slice): string {
    return cached(this.names, slice, (): string => this.word(slice.offset));
  }

  at(slice: Slice, index: string): string {
    return `${this.page(slice)}[${this.offset(slice)} + ${index}]`;
  }

  /** Returns the WGSL for a scalar, as an f32. An operation must ask for its scalars before it opens its loop. */
  scalar(value: Value): string {
    if (typeof value !== 'object') {
      if (Math.abs(Number(value)) === 1 || Number(value) === 0) return `${Number(value)}f`;
      float[0] = finite(Number(value));
      return this.field('f32', bits[0]);
    }
    if (this.loop?.sums.has(value as Cell)) this.closeLoop();
    return cached(this.names, value, (): string => {
      if (value.operator === 'stored') {
        const { slice, index = 0 } = value as Cell;
        return this.declare(this.lines, this.at(slice, `u32(${this.scalar(index)})`));
      }
      const [a, b, c] = value.operands.map(this.scalar, this);
      return this.declare(this.lines, OPERATORS[value.operator](a, b, c));
    });
  }

  /** Adds to the loop over the first `count` entries, which takes none unless the condition holds. */
  each(count: number, condition: Condition, write: (entry: Entry) => void): void {
    const due = this.scalar(condition);
    if (this.loop?.count !== count || this.loop.condition !== condition) this.closeLoop();
    this.loop ??= {
      count,
      condition,
      limit: `select(0u, ${this.word(count)}, ${due} != 0.0)`,
      body: [],
      entries: new Map(),
      written: new Set(),
      sums: new Map(),
    };
    const { body, entries, written, sums } = this.loop;
    write({
      read: (vector: Slice): string => cached(entries, vector, (): string => this.declare(body, this.at(vector, 'i'))),
      write: (vector: Slice, expression: string): void => {
        entries.set(vector, this.declare(body, expression));
        written.add(vector);
      },
      sum: (cell: Cell, expression: string): void => {
        const share = `v${this.locals++}`;
        this.lines.push(`var ${share} = 0.0;`);
        body.push(`${share} += ${expression};`);
        sums.set(cell, share);
      },
      statement: (code: string): unknown => body.push(code),
    });
  }

  statement(code: string): void {
    this.closeLoop();
    this.lines.push(code);
  }

  /** Stores a scalar as the kernel ends, when no invocation will read the old one any more. */
  store(slice: Slice, index: string, value: Value): void {
    this.stores.push(`${this.at(slice, index)} = ${this.scalar(value)};`);
  }

  /** Returns the kernel's code, without its libraries. */
  finish(): string {
    this.closeLoop();
    const grid = this.scope === 'grid';
    return `// ${[...this.libraries.keys()].join(' ')}
struct Op { ${this.fields.join(', ')} }
${this.pages.map((_: Page, k: number): string => `@group(0) @binding(${k + 1}) var<storage, read_write> page${k}: array<f32>;`).join('\n')}
const STRIDE = ${grid ? 'GROUPS * TEAM' : 'TEAM'};
@compute @workgroup_size(TEAM, PACK)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) local: vec3u) {
let op = team_op(group, local);
let member = local.x;
let invocation = group.x * TEAM + member;
${this.lines.join('\n')}
team_sync();
if (member == 0u && op.live != 0u) { ${this.stores.join(' ')} }
}`;
  }

  private field(type: string, word: number): string {
    this.fields.push(`w${this.record.length}: ${type}`);
    return `op.w${this.record.push(word) - 1}`;
  }

  private declare(lines: string[], expression: string): string {
    const name = `v${this.locals++}`;
    lines.push(`let ${name} = ${expression};`);
    return name;
  }

  private closeLoop(): void {
    if (!this.loop) return;
    const { limit, body, entries, written, sums } = this.loop;
    this.loop = undefined;
    for (const vector of written) body.push(`${this.at(vector, 'i')} = ${entries.get(vector)};`);
    this.lines.push(`for (var i = invocation; i < ${limit}; i += STRIDE) { ${body.join(' ')} }`);
    const pending = [...sums];
    while (pending.length > 0) {
      const four = pending.splice(0, 4);
      const shares = [0, 1, 2, 3].map((k: number): string => four[k]?.[1] ?? '0.0');
      const totals = this.declare(this.lines, `team_sum(member, vec4f(${shares.join(', ')}))`);
      for (const [k, [cell]] of four.entries()) {
        this.names.set(cell, `${totals}[${k}]`);
        this.store(cell.slice, 'group.x', cell);
      }
    }
  }
}
