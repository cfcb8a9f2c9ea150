import type { Launch, Target } from './launch.js';
import type { Memory } from './memory.js';
import { roundUp, type Slice } from './slice.js';

/** One dispatch sees this much of the table. Each starts at a multiple of 256 bytes, the strictest alignment. */
const WINDOW_WORDS = 2 ** 15;
const ALIGNMENT_WORDS = 64;
/** A dispatch by itself costs about this many multiply-adds. */
const DISPATCH_WORK = 2 ** 15;

/** Turns launches of compiled kernels into submissions of one compute pass each, of bounded work. */
export class Encoder {
  private readonly table: Slice;
  private readonly words: Uint32Array<ArrayBuffer>;
  private used = 0;
  private work = 0;
  /** The dispatch being built has `count` launches, and the largest of them needs `workgroups`. */
  private count = 0;
  private workgroups = 0;
  private open: { commands: GPUCommandEncoder; pass: GPUComputePassEncoder } | undefined;
  /** The pipeline that the open pass has set. */
  private pipeline: GPUComputePipeline | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly memory: Memory,
    private readonly workPerSubmission: number,
    lanes: number,
  ) {
    this.words = new Uint32Array(WINDOW_WORDS * Math.min(lanes, 32));
    this.table = memory.exclusive(this.words.length + WINDOW_WORDS);
  }

  /** Adds a launch to the dispatch being built, which it splits if the table or the submission is full. */
  add({ target, record, workgroups, work }: Launch): void {
    const { pack } = target.kernel;
    const recordWords = record.length;
    const end = roundUp(this.count + 1, pack) * recordWords;
    const submissionIsFull = this.used + end > this.words.length || this.work >= this.workPerSubmission;
    if (submissionIsFull || end > WINDOW_WORDS) this.dispatch(target);
    if (submissionIsFull || this.used + pack * recordWords > this.words.length) this.submit();
    this.words.set(record, this.used + this.count++ * recordWords);
    this.workgroups = Math.max(this.workgroups, workgroups);
    this.work += work;
  }

  /** Encodes the launches added since the last dispatch. */
  dispatch(target: Target): void {
    if (this.count === 0) return;
    const { fields, pack, compiled } = target.kernel;
    if (!compiled) throw new Error('A kernel was dispatched before it was compiled.');
    const recordWords = fields.length;
    const words = roundUp(this.count, pack) * recordWords;
    this.words.fill(0, this.used + this.count * recordWords, this.used + words);
    target.bindGroups ??= this.bind(target, compiled.layouts);
    const pass = this.pass();
    if (compiled.pipeline !== this.pipeline) pass.setPipeline(compiled.pipeline);
    this.pipeline = compiled.pipeline;
    pass.setBindGroup(0, target.bindGroups[0], [4 * this.used]);
    if (target.bindGroups[1]) pass.setBindGroup(1, target.bindGroups[1]);
    pass.dispatchWorkgroups(this.workgroups, Math.ceil(this.count / pack));
    this.used += roundUp(words, ALIGNMENT_WORDS);
    this.work += DISPATCH_WORK;
    this.count = 0;
    this.workgroups = 0;
  }

  submit(): void {
    if (!this.open) return;
    this.open.pass.end();
    this.device.queue.writeBuffer(this.memory.buffer(this.table.page), 0, this.words, 0, this.used);
    this.device.queue.submit([this.open.commands.finish()]);
    this.open = undefined;
    this.pipeline = undefined;
    this.used = 0;
    this.work = 0;
  }

  private pass(): GPUComputePassEncoder {
    if (!this.open) {
      const commands = this.device.createCommandEncoder();
      this.open = { commands, pass: commands.beginComputePass() };
    }
    return this.open.pass;
  }

  private bind({ kernel, bound }: Target, layouts: readonly GPUBindGroupLayout[]): GPUBindGroup[] {
    const table = { buffer: this.memory.buffer(this.table.page), size: 4 * WINDOW_WORDS };
    const groups: GPUBindGroupEntry[][] = [[{ binding: 0, resource: table }], []];
    for (const [k, { group, binding }] of kernel.operands.entries()) {
      const own = bound[k];
      const { page, offset, length } = 'page' in own ? own : { page: own, offset: 0, length: own.words };
      groups[group].push({
        binding,
        resource: { buffer: this.memory.buffer(page), offset: 4 * offset, size: 4 * length },
      });
    }
    return layouts.map(
      (layout: GPUBindGroupLayout, group: number): GPUBindGroup =>
        this.device.createBindGroup({ layout, entries: groups[group] }),
    );
  }
}
