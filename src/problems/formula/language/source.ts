import { InputError } from '../../../base/errors.js';
import type { Span } from '../node.js';

const LONGEST_EXCERPT = 60;

/** A stretch of the formula, for a message: "abs(x)" at character 5. */
export function placeIn(text: string, { start, end }: Span): string {
  if (start >= text.length) return 'the end';
  const whole = text.slice(start, end).replace(/\s+/g, ' ');
  const excerpt = whole.length > LONGEST_EXCERPT ? `${whole.slice(0, LONGEST_EXCERPT)}…` : whole;
  return `${JSON.stringify(excerpt)} at character ${start + 1}`;
}

/** A fault in the expression that is being built. The parser adds its place in the text. */
export class Mistake extends Error {}

export function errorAt(text: string, span: Span, fault: string, owner = 'f'): InputError {
  return new InputError(`In ${owner}, ${span.start >= text.length ? 'at ' : ''}${placeIn(text, span)}: ${fault}`);
}
