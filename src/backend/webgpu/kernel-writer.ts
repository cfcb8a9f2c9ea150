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

/** The runs of one pipeline share these. */
export interface Declarations {
  readonly pages: Page[];
  readonly libraries: Map<string, () => string>;
}

interface Loop {
  readonly scope: KernelWriter['scope'];
  readonly count: number;
  readonly condition: Condition;
  readonly limit: string;
  readonly body: string[];
  readonly entries: Map<Slice, string>;
  readonly written: Set<Slice>;
  readonly sums: Map<Cell, string>;
}

const vec4 = (some: readonly string[]): string => `vec4f(${[...some, '0.0', '0.0', '0.0'].slice(0, 4).join(', ')})`;

const bits = new Uint32Array(1);
const float = new Float32Array(bits.buffer);

/**
 * Writes the WGSL of one fused dispatch. Offsets, lengths and numbers go into its record and not its code, so problems of
 * any size and data share the kernel.
 */
export class KernelWriter {
  /** Whether the loops written now are shared by the grid, or taken by its first workgroup. */
  scope: 'team' | 'grid' = 'grid';
  /** The first word picks the run. It is 0 only in the records that pad a workgroup of solo teams. */
  readonly record: number[] = [1];
  readonly libraries: Declarations['libraries'];
  private readonly pages: Page[];
  private readonly lines: string[] = [];
  /** The first workgroup makes the `stores`, and every workgroup stores its `parts` of sums. */
  private readonly stores: string[] = [];
  private readonly parts: string[] = [];
  private readonly names = new Map<Value | Slice, string>();
  private loop: Loop | undefined;
  private locals = 0;

  constructor(
    { pages, libraries }: Declarations,
    /** The variables to read from copies. */
    private readonly copies?: ReadonlyMap<Slice, Slice>,
  ) {
    this.pages = pages;
    this.libraries = libraries;
  }

  /** Puts a whole number in the record, and returns the WGSL that reads it as a u32. */
  word(value: number): string {
    return `op.w${this.record.push(value) - 1}`;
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
      return `bitcast<f32>(${this.word(bits[0])})`;
    }
    if (this.loop?.sums.has(value as Cell)) this.closeLoop();
    return cached(this.names, value, (): string => {
      if (value.operator === 'stored') {
        const { slice, index = 0 } = value as Cell;
        return this.declare(this.lines, this.at(this.copies?.get(slice) ?? slice, `u32(${this.scalar(index)})`));
      }
      const [a, b, c] = value.operands.map(this.scalar, this);
      return this.declare(this.lines, OPERATORS[value.operator](a, b, c));
    });
  }

  /** Names the value of a WGSL expression. */
  constant(expression: string): string {
    return this.declare(this.lines, expression);
  }

  /** Has every workgroup add up those cells that an earlier dispatch left in parts. This must come first. */
  addUpParts(cells: readonly Cell[]): void {
    const pending = cells.filter((cell: Cell): boolean => cell.inParts === true);
    while (pending.length > 0) {
      const four = pending.splice(0, 4);
      const share = `v${this.locals++}`;
      const words = vec4(four.map((cell: Cell): string => this.at(cell.slice, 'k')));
      this.lines.push(`var ${share} = vec4f(); for (var k = member; k < GROUPS; k += TEAM) { ${share} += ${words}; }`);
      const totals = this.constant(`team_sum(member, ${share})`);
      for (const [k, cell] of four.entries()) this.names.set(cell, `${totals}[${k}]`);
    }
  }

  /** Shares the grid's entries between the workgroups, or gives all to the first if any of the conditions holds. */
  shareOut(conditions: readonly string[]): void {
    const alone = conditions.join(' || ') || 'false';
    this.lines.push(`let stride = select(GROUPS, 1u, ${alone}) * TEAM; let working = !(${alone}) | (group.x == 0u);`);
  }

  /** Adds to the loop over the first `count` entries, which takes none unless the condition holds. */
  each(count: number, condition: Condition, write: (entry: Entry) => void): void {
    const due = this.scalar(condition);
    const { scope } = this;
    if (this.loop?.count !== count || this.loop.condition !== condition || this.loop.scope !== scope) this.closeLoop();
    this.loop ??= {
      scope,
      count,
      condition,
      limit: `select(0u, ${this.word(count)}, (${due} != 0.0) & ${scope === 'grid' ? 'working' : '(group.x == 0u)'})`,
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

  /** Returns the run's statements. */
  finish(): string {
    this.closeLoop();
    return `${this.lines.join('\n')}
team_sync();
if (member == 0u && op.run != 0u) { ${this.parts.join(' ')} if (group.x == 0u) { ${this.stores.join(' ')} } }`;
  }

  private declare(lines: string[], expression: string): string {
    const name = `v${this.locals++}`;
    lines.push(`let ${name} = ${expression};`);
    return name;
  }

  private closeLoop(): void {
    if (!this.loop) return;
    const { scope, limit, body, entries, written, sums } = this.loop;
    this.loop = undefined;
    for (const vector of written) body.push(`${this.at(vector, 'i')} = ${entries.get(vector)};`);
    const [first, stride] = scope === 'grid' ? ['invocation', 'stride'] : ['member', 'TEAM'];
    this.lines.push(`for (var i = ${first}; i < ${limit}; i += ${stride}) { ${body.join(' ')} }`);
    const pending = [...sums];
    while (pending.length > 0) {
      const four = pending.splice(0, 4);
      const shares = vec4(four.map(([, share]: [Cell, string]): string => share));
      const totals = this.constant(`team_sum(member, ${shares})`);
      for (const [k, [cell]] of four.entries()) {
        this.names.set(cell, `${totals}[${k}]`);
        if (scope === 'grid') this.parts.push(`${this.at(cell.slice, 'group.x')} = ${totals}[${k}];`);
        else this.store(cell.slice, '0u', cell);
      }
    }
  }
}
