import type { Span } from '../node.js';
import { errorAt } from './source.js';

export interface Token extends Span {
  readonly kind: 'number' | 'name' | 'mark' | 'end';
  readonly text: string;
}

const TOKEN =
  /\s*(?:((?:\d+(?:_\d+)*(?:\.(?!T)\d*)?|\.\d+)(?:e[+-]?\d+)?)|([\p{L}_][\p{L}\p{M}\d_]*)|(\*\*|[<>=]=|'(?:fro|inf)'|"(?:fro|inf)"|[-+*/^@()[\],:.=<>])|(\S))/iuy;

const MENDS: readonly (readonly [marks: RegExp, mend: string])[] = [
  [/[−–—]/, 'Write a plain -.'],
  [/[×·⋅]/, 'Write *, or @ for a dot product.'],
  [/[²³]/, 'Write a power with ^.'],
  [/['ᵀ]/, 'Write a transpose as .T.'],
  [/[|‖]/, 'Write abs(v) or norm(v).'],
  [/[≤≥]/, 'Write <= or >=.'],
  [/[{}]/, 'Use round brackets.'],
];

export function isName(text: unknown): boolean {
  return typeof text === 'string' && /^[\p{L}_][\p{L}\p{M}\d_]*$/u.test(text);
}

/** Splits a formula into tokens. The last token has the kind 'end'. */
export function tokensOf(text: string, owner: string): Token[] {
  const tokens: Token[] = [];
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [, number, name, mark, other] = match;
    const found = number ?? name ?? mark ?? other;
    const span = { start: pattern.lastIndex - found.length, end: pattern.lastIndex };
    if (other) {
      const mend = MENDS.find(([marks]): boolean => marks.test(other))?.[1] ?? 'The operators are + - * / ^ and @.';
      throw errorAt(text, span, `this sign is not part of a formula. ${mend}`, owner);
    }
    tokens.push({ ...span, kind: number ? 'number' : name ? 'name' : 'mark', text: found });
  }
  return [...tokens, { start: text.length, end: text.length, kind: 'end', text: '' }];
}
