import { SolveState } from '../state/state.js';
import { Outlook } from './outlook.js';
import { Restating } from './restating.js';
import { Snapping } from './snapping.js';

/** The state of a solve, with the parts that look for better points than the method's own. */
export class Search extends SolveState {
  readonly outlook: Outlook = new Outlook();
  readonly restating: Restating = new Restating(this);
  readonly snapping: Snapping = new Snapping(this);
}
