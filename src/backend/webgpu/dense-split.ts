import type { ProductName } from './kernels.js';
import type { KernelShape } from './shape.js';
import { roundUp } from './slice.js';

/** The size of a tile, in 4×4 blocks. */
export interface Blocks {
  readonly bands: number;
  readonly quads: number;
}

/** How a product with a tile is cut into tasks. A task sums one chunk of the input, for one strip of the output. */
export interface Split {
  readonly kernel: ProductName;
  /** The invocations that share a task, unless each has its own. */
  readonly team?: number;
  /** The lengths of a strip and of a chunk, in blocks. */
  readonly perStrip: number;
  readonly perChunk: number;
  /** The neighbouring quads that a team reads at once. */
  readonly span: number;
}

/** In a transposed product a lone invocation sums at least this many bands, or adding up the chunks would cost too much. */
const FEWEST_BANDS = 16;
/** The most blocks that a lone invocation takes in a row. */
const LONGEST_LINE = 2 ** 12;
/** A team reads at least this many neighbouring quads, which are 256 bytes, unless the rows are shorter. */
const LEAST_SPAN = 16;

export function splitProduct(shape: KernelShape, blocks: Blocks, transposed: boolean): Split {
  return (shape.coalesced ? forHardware : forSoftware)(shape, blocks, transposed);
}

function forHardware(shape: KernelShape, { bands, quads }: Blocks, transposed: boolean): Split {
  const team = shape.team(bands * quads);
  // A transposed product has fewer chunks to add up if its teams are narrow and deep.
  const narrow = quads < 2 * LEAST_SPAN ? quads : Math.max(LEAST_SPAN, Math.floor(team / bands));
  const span = Math.min(quads, transposed ? narrow : team);
  const depth = Math.floor(team / span);
  const [perStrip, outputs, step, inputs] = transposed ? [span, quads, depth, bands] : [depth, bands, span, quads];
  const chunks = Math.ceil(shape.parallelism / team / Math.ceil(outputs / perStrip));
  const perChunk = Math.max(2 * step, roundUp(inputs / chunks, step));
  return { kernel: transposed ? 'transposedCoalesced' : 'multiplyCoalesced', team, perStrip, perChunk, span };
}

function forSoftware(shape: KernelShape, { bands, quads }: Blocks, transposed: boolean): Split {
  if (transposed) {
    const even = (bands * Math.ceil(quads / 2)) / shape.parallelism;
    const perChunk = Math.ceil(Math.min(Math.max(FEWEST_BANDS, even), LONGEST_LINE));
    return { kernel: 'transposedSolo', perStrip: 2, perChunk, span: 1 };
  }
  const team = quads > LONGEST_LINE ? shape.team(quads) : undefined;
  return { kernel: team ? 'multiplyTeam' : 'multiplySolo', team, perStrip: 1, perChunk: quads, span: team ?? 1 };
}
