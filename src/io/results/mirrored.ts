import type { Text } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';

/** Keeps one side of a list that has every game from both sides. Counting both would make the intervals too narrow. */
export function withoutMirrorImages(results: MatchResult[], notes: Text[]): MatchResult[] {
  const unmatched = new Map<string, number>();
  for (const { first, second, score, games } of results) {
    if (first === second) continue;
    const key = (first < second ? [first, second, score, games] : [second, first, games - score, games]).join('\0');
    unmatched.set(key, (unmatched.get(key) ?? 0) + (first < second ? 1 : -1));
  }
  if (unmatched.size === 0 || [...unmatched.values()].some(Boolean)) return results;
  notes.push('Every result is listed from both sides, and was counted once.');
  return results.filter(({ first, second }) => first <= second);
}
