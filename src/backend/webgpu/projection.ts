import ball from '../../../shaders/fused/project-ball.wgsl?raw';
import l1Ball from '../../../shaders/fused/project-l1-ball.wgsl?raw';
import slice from '../../../shaders/fused/project-slice.wgsl?raw';
import region from '../../../shaders/fused/region.wgsl?raw';
import search from '../../../shaders/fused/search.wgsl?raw';
import searchGrid from '../../../shaders/fused/search-grid.wgsl?raw';
import threshold from '../../../shaders/fused/threshold.wgsl?raw';
import type { Scalar } from '../scalar.js';
import type { Fusible } from './instruction.js';
import type { KernelWriter } from './kernel-writer.js';
import type { Slice } from './slice.js';
import { scopeFor, type Trace } from './trace.js';

/** Each kind of region has its code, and a number of passes that a long region gets over the whole grid. */
const KINDS = {
  slice: { code: [slice, threshold], gridPasses: 5 },
  ball: { code: [ball], gridPasses: 2 },
  l1Ball: { code: [l1Ball, threshold], gridPasses: 7 },
};

/** Regions of one kind, side by side in a domain's table. A long one is alone, and is shared between workgroups. */
export interface RegionRun {
  readonly kind: keyof typeof KINDS;
  readonly first: number;
  readonly count: number;
  readonly long: boolean;
}

export interface Projection {
  readonly out: Slice;
  readonly step: Scalar;
  readonly lower: Slice;
  readonly upper: Slice;
  readonly table: Slice;
}

/** The barriers of one more region cost a workgroup about as much as this many entries. */
const REGION_ENTRIES = 256;

/** Records the projection of `out`, in place, onto a run of regions. */
export function projectOnto(trace: Trace, { kind, first, count, long }: RegionRun, projection: Projection): void {
  const { out, step, lower, upper, table } = projection;
  const { condition } = trace;
  const { code, gridPasses } = KINDS[kind];
  const passWords = 16 + 4 * trace.resources.shape.groups;
  const passes = long ? trace.temporaries.take('short', (gridPasses + 1) * passWords) : table;

  /** In `statement`, `call` is this projection, and a closing $ picks its copy of a function. */
  function add(scope: Fusible['scope'], crosswise: Slice[], statement: (writer: KernelWriter) => string): void {
    const emit = (writer: KernelWriter): void => {
      const buffers = { out, lower, upper, table, passes };
      const pages = Object.values(buffers).map(writer.page, writer);
      const suffix = `_${kind}_${Number(long)}_${pages.join('_')}`;
      const named = (text: string): string =>
        text.replace(/\$(\w*)/g, (_: string, name: string): string =>
          name ? pages[Object.keys(buffers).indexOf(name)] : suffix,
        );
      writer.libraries.set('region', (): string => region);
      writer.libraries.set(suffix, (): string => named([...code, search, long ? searchGrid : ''].join('\n')));
      const offsets = [out, lower, upper, table].map(writer.offset, writer).join(', ');
      const call = `Call(${offsets}, ${writer.scalar(step)}, ${writer.scalar(condition)} != 0.0)`;
      writer.statement(named(`{ let call = ${call}; ${statement(writer)} }`));
    };
    const writes = [out, upper, table, passes];
    trace.add({ scope, length: out.length, reads: [lower], writes, values: [condition, step], crosswise, emit });
  }

  if (!long) {
    const scope = scopeFor(out.length + (count - 1) * REGION_ENTRIES);
    add(scope, scope === 'grid' ? [out, upper, table] : [], (writer: KernelWriter): string => {
      const stride = scope === 'grid' ? 'GROUPS' : '1u';
      return `project$(call, ${writer.word(first)} + group.x, ${writer.word(first + count)}, ${stride}, member);`;
    });
    return;
  }
  const own = (writer: KernelWriter): string => `let region = region$(call, ${writer.word(first)});`;
  const at = (writer: KernelWriter, pass: number): string => writer.word(passes.offset + pass * passWords);
  for (let pass = 0; pass < gridPasses; pass++) {
    add('grid', [passes], (writer: KernelWriter): string => {
      const soFar = pass === 0 ? 'start$(region)' : `resume$(region, ${at(writer, pass - 1)}, member)`;
      return `${own(writer)} grid_pass$(region, ${soFar}, ${at(writer, pass)}, group.x, member);`;
    });
  }
  add('team', [], (writer: KernelWriter): string => {
    return `${own(writer)} finish$(region, ${at(writer, gridPasses - 1)}, ${at(writer, gridPasses)}, member);`;
  });
  add('grid', [], (writer: KernelWriter): string => {
    const found = `saved_search$(${at(writer, gridPasses)})`;
    return `${own(writer)} apply$(region, ${found}, first_entry(region, invocation, STRIDE), STRIDE);`;
  });
}
