import { type BallRegion, type BoxRegion, boundAt, expand, type Region } from '../region.js';
import type { Domain } from '../types.js';
import { SliceProjector } from './slice-projector.js';
import { norm } from './vectors.js';

/** Projects one region of v in place, after a step of the given size. */
export type Projector = (v: Float64Array, step: number) => void;

export class CpuDomain implements Domain {
  protected projectors: Projector[];

  constructor(regions: readonly Region[]) {
    this.projectors = regions.map(projectorFor);
  }

  update(regions: readonly Region[]): void {
    this.projectors = regions.map(projectorFor);
  }

  /** Projects v in place and returns it. */
  project(v: Float64Array, step = 0): Float64Array {
    for (let k = 0; k < this.projectors.length; k++) this.projectors[k](v, step);
    return v;
  }
}

export function projectorFor(region: Region): Projector {
  switch (region.kind) {
    case 'box':
      return boxProjector(region);
    case 'slice':
      return new SliceProjector(region).project;
    case 'ball':
      return ballProjector(region);
    case 'l1Ball':
      return l1BallProjector(region);
  }
}

function boxProjector({ start, length, lower, upper }: BoxRegion): Projector {
  return (v: Float64Array): void => {
    for (let i = 0; i < length; i++)
      v[start + i] = Math.min(Math.max(v[start + i], boundAt(lower, i)), boundAt(upper, i));
  };
}

function ballProjector({ start, length, radius, pull, ...region }: BallRegion): Projector {
  const center = expand(region.center, length);
  const offset = new Float64Array(length);
  return (v: Float64Array, step: number): void => {
    for (let i = 0; i < length; i++) {
      v[start + i] -= step * pull * center[i];
      offset[i] = v[start + i] - center[i];
    }
    const reach = norm(offset);
    if (reach > radius) for (let i = 0; i < length; i++) v[start + i] = center[i] + (offset[i] / reach) * radius;
  };
}

/** From outside, the magnitudes project onto a simplex and the signs stay. */
function l1BallProjector({ start, length, radius, pull, ...region }: BallRegion): Projector {
  const center = expand(region.center, length);
  const magnitudes = new Float64Array(length);
  const simplex = new SliceProjector({ kind: 'slice', start: 0, length, lower: 0, upper: Infinity, total: radius });
  return (v: Float64Array, step: number): void => {
    let reach = 0;
    for (let i = 0; i < length; i++) {
      v[start + i] -= step * pull * Math.sign(center[i]);
      magnitudes[i] = Math.abs(v[start + i] - center[i]);
      reach += magnitudes[i];
    }
    if (!(reach > radius)) return;
    simplex.project(magnitudes, step);
    for (let i = 0; i < length; i++) v[start + i] = center[i] + Math.sign(v[start + i] - center[i]) * magnitudes[i];
  };
}
