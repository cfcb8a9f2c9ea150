import { LONGEST_SHORT_VECTOR } from '../limits.js';
import type { Fusible } from './instruction.js';
import { type Declarations, KernelWriter } from './kernel-writer.js';
import type { Launch, Resources } from './launch.js';
import type { Page, Slice } from './slice.js';
import { cellsOf, type Value } from './value.js';

/** Instructions that share a dispatch. */
export interface Run {
  readonly instructions: readonly Fusible[];
  readonly pages: ReadonlySet<Page>;
  /** The variables that the run reads from copies. */
  readonly copies: ReadonlyMap<Slice, Slice> | undefined;
}

/** An entry of a vector operation costs about this many multiply-adds. */
const ENTRY_WORK = 4;

const isGrid = ({ scope }: Fusible): boolean => scope === 'grid';

/** Writes the runs into one pipeline, and returns a launch for each. The first word of a record picks the run. */
export function generateModule(runs: readonly Run[], { shape, kernels, targets }: Resources): Launch[] {
  const declarations: Declarations = { pages: [], libraries: new Map() };
  const bodies: string[] = [];
  let [words, longest] = [0, 0];
  const written = runs.map((run: Run): { record: number[]; workgroups: number; work: number } => {
    const writer = write(run, declarations);
    const [body, { record }] = [writer.finish(), writer];
    if (!bodies.includes(body)) bodies.push(body);
    record[0] = bodies.indexOf(body) + 1;
    words = Math.max(words, record.length);
    let work = 0;
    for (const instruction of run.instructions) {
      longest = Math.max(longest, isGrid(instruction) ? LONGEST_SHORT_VECTOR : instruction.length);
      work += ENTRY_WORK * instruction.length;
    }
    return { record, workgroups: run.instructions.some(isGrid) ? shape.groups : 1, work };
  });
  const libraries = (): string[] => Array.from(declarations.libraries.values(), (text: () => string): string => text());
  const kernel = kernels.fused(moduleCode(declarations, words, bodies), shape.team(longest), libraries);
  const target = targets.of(kernel, declarations.pages);
  return written.map(({ record, workgroups, work }: (typeof written)[number]): Launch => {
    const padded = new Uint32Array(words);
    padded.set(record);
    return { target, record: padded, workgroups, work };
  });
}

function write({ instructions, copies }: Run, declarations: Declarations): KernelWriter {
  const writer = new KernelWriter(declarations, copies);
  writer.addUpParts(cellsOf(instructions.flatMap(({ values }: Fusible): readonly Value[] => values)));
  writer.shareOut(instructions.flatMap((instruction: Fusible): string[] => instruction.prepare?.(writer) ?? []));
  // Instructions of different scopes in one run are independent, so each scope's can be kept together in few loops.
  for (const scope of ['grid', 'team'] as const) {
    writer.scope = scope;
    for (const instruction of instructions) if (instruction.scope === scope) instruction.emit(writer);
  }
  return writer;
}

/** Returns the module's code, without its libraries. */
function moduleCode({ pages, libraries }: Declarations, words: number, bodies: readonly string[]): string {
  const fields = Array.from({ length: words }, (_: unknown, k: number): string => `${k > 0 ? `w${k}` : 'run'}: u32`);
  const bindings = pages.map(
    (_: Page, k: number): string => `@group(0) @binding(${k + 1}) var<storage, read_write> page${k}: array<f32>;`,
  );
  const cases = bodies.map((body: string, k: number): string => `case ${k + 1}u: {\n${body}\n}`);
  return `// ${[...libraries.keys()].join(' ')}
struct Op { ${fields.join(', ')} }
${bindings.join('\n')}
@compute @workgroup_size(TEAM, PACK)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) local: vec3u) {
let op = team_op(group, local);
let member = local.x;
let invocation = group.x * TEAM + member;
${bodies.length > 1 ? `switch (op.run) {\n${cases.join('\n')}\ndefault: {}\n}` : bodies[0]}
}`;
}
