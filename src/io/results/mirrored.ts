import type { Text } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';

/**
 * Keeps one side of the games that a list has from both sides. Counting both would make the intervals too narrow.
 * @param occasions Each result's date or id. Without them a mirror image may be another game, unless every result has one.
 */
export function withoutMirrorImages(
  results: MatchResult[],
  notes: Text[],
  occasions?: readonly string[],
): MatchResult[] {
  const unmatched = new Map<string, number>();
  const kept = results.filter(({ first, second, score, games }, k) => {
    if (first === second) return true;
    const side = first < second ? 1 : -1;
    const key = [occasions?.[k], ...(side > 0 ? [first, second, score] : [second, first, games - score]), games].join(
      '\0',
    );
    const balance = unmatched.get(key) ?? 0;
    unmatched.set(key, balance + side);
    return balance * side >= 0;
  });
  const mirrored = results.length - kept.length;
  if (mirrored === 0) return results;
  const isWhole = ![...unmatched.values()].some(Boolean);
  if (isWhole || occasions) {
    notes.push(`Results that are listed from both sides were counted once: ${mirrored} of ${kept.length}.`);
    return kept;
  }
  if (2 * mirrored > kept.length)
    notes.push(
      'Most results have a mirror image, but not all, so each row was read as games of its own. If the games are listed from both sides, add a column "date".',
    );
  return results;
}
