import { type BoxRegion, boundAt, type Region, type SliceRegion } from '../region.js';
import { hasWeights, type SeparableTerm } from '../term.js';
import { CpuDomain, type Projector, projectorFor } from './domain.js';
import { response, SliceResponse } from './responses.js';

/** A domain that takes v to the minimiser of step·h(u) + ½‖u − v‖² over its set. With a step of 0 it projects. */
export class ProximalDomain extends CpuDomain {
  constructor(
    regions: readonly Region[],
    private readonly term: SeparableTerm,
  ) {
    super([]);
    this.update(regions);
  }

  override update(regions: readonly Region[]): void {
    const { term } = this;
    this.projectors = regions.map((region: Region): Projector => {
      const plain = projectorFor(region);
      if (!('lower' in region && hasWeights(term, region))) return plain;
      const proximal = region.kind === 'box' ? boxMap(region, term) : sliceMap(region, term);
      return (v: Float64Array, step: number): void => (step > 0 ? proximal : plain)(v, step);
    });
  }
}

function boxMap({ start, length, lower, upper }: BoxRegion, { weights, slopes }: SeparableTerm): Projector {
  return (v: Float64Array, step: number): void => {
    for (let k = 0, i = start; k < length; k++, i++) {
      const free = response(step * slopes[i] - v[i], step * weights[i], 1);
      v[i] = Math.min(Math.max(free, boundAt(lower, k)), boundAt(upper, k));
    }
  };
}

function sliceMap(region: SliceRegion, { weights, slopes }: SeparableTerm): Projector {
  const slice = new SliceResponse(region);
  return (v: Float64Array, step: number): void => {
    for (let k = 0, i = region.start; k < region.length; k++, i++) {
      slice.costs[k] = step * slopes[i] - v[i];
      slice.weights[k] = step * weights[i];
    }
    slice.level(1);
    slice.write(v);
  };
}
