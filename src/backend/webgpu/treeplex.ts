import code from '../../../shaders/fused/treeplex.wgsl?raw';
import { levelsOf, type Treeplex, type TreeplexPasses } from '../treeplex.js';
import type { Storage } from './domain.js';
import { forEachEntry } from './elementwise.js';
import type { Entry, KernelWriter } from './kernel-writer.js';
import type { Slice } from './slice.js';
import type { Trace } from './trace.js';

/** A pass takes a dispatch for each level, and an invocation for each simplex. The tables are f32, exact up to 2²⁴. */
export class GpuTreeplex implements TreeplexPasses<Slice> {
  /** Lists the first simplex of each level, and then the number of simplices. */
  private readonly firsts: number[] = [];
  private readonly starts: Slice;
  private readonly parents: Slice;
  /** Lists each coordinate's first child simplex, and then each simplex's next sibling. 0 stands for none. */
  private readonly links: Slice;
  /** Each simplex's expected cost. */
  private readonly values: Slice;

  constructor(
    storage: Storage,
    treeplex: Treeplex,
    private readonly trace: () => Trace,
  ) {
    const { starts, parents } = treeplex;
    const levels = levelsOf(treeplex);
    for (const [k, level] of levels.entries()) if (level !== levels[k - 1]) this.firsts.push(k);
    this.firsts.push(parents.length);
    const n = starts[parents.length];
    const links = new Uint32Array(n + parents.length);
    for (let k = parents.length - 1; k > 0; k--) {
      if (parents[k] >= 0) [links[n + k], links[parents[k]]] = [links[parents[k]], k];
    }
    [this.starts, this.parents, this.links] = [starts, parents, links].map((table: ArrayLike<number>): Slice => {
      const slice = storage.vector(table.length);
      storage.writeFloats(slice, Float32Array.from(table));
      return slice;
    });
    this.values = storage.vector(parents.length);
  }

  realize(out: Slice, weights: Slice): void {
    for (let level = 0; level < this.firsts.length - 1; level++) {
      this.forEachSimplex(level, [out], [weights, this.parents], (writer: KernelWriter): string => {
        const [plan, weight] = [writer.at(out, 'j'), writer.at(weights, 'j')];
        return `let parent = ${writer.at(this.parents, 'k')};
          let reach = select(${writer.at(out, 'u32(max(parent, 0.0))')}, 1.0, parent < 0.0);
          var total = 0.0;
          for (var j = start; j < end; j++) { total += ${weight}; }
          for (var j = start; j < end; j++) { ${plan} = reach * share_of(${weight}, total, end - start); }`;
      });
    }
  }

  regrets(costs: Slice, weights: Slice): void {
    const { links, values } = this;
    for (let level = this.firsts.length - 2; level >= 0; level--) {
      this.forEachSimplex(level, [costs, values], [weights, links], (writer: KernelWriter): string => {
        const [cost, weight] = [writer.at(costs, 'j'), writer.at(weights, 'j')];
        const sibling = writer.at(links, `${writer.word(costs.length)} + child`);
        return `var total = 0.0;
          for (var j = start; j < end; j++) { total += ${weight}; }
          var expected = 0.0;
          for (var j = start; j < end; j++) {
            for (var child = u32(${writer.at(links, 'j')}); child > 0u; child = u32(${sibling})) {
              ${cost} += ${writer.at(values, 'child')};
            }
            expected += share_of(${weight}, total, end - start) * ${cost};
          }
          for (var j = start; j < end; j++) { ${cost} = expected - ${cost}; }
          ${writer.at(values, 'k')} = expected;`;
      });
    }
  }

  /** `body` is WGSL for simplex k, whose coordinates run from start up to end. */
  private forEachSimplex(level: number, writes: Slice[], reads: Slice[], body: (writer: KernelWriter) => string): void {
    const { firsts, starts } = this;
    const length = firsts[level + 1] - firsts[level];
    const operands = { length, reads: [...reads, starts], writes, crosswise: [...writes, ...reads] };
    forEachEntry(this.trace(), operands, (entry: Entry, _: string[], writer: KernelWriter): void => {
      writer.libraries.set('treeplex', (): string => code);
      entry.statement(`{
        let k = ${writer.word(firsts[level])} + i;
        let start = u32(${writer.at(starts, 'k')});
        let end = u32(${writer.at(starts, 'k + 1u')});
        ${body(writer)}
      }`);
    });
  }
}
