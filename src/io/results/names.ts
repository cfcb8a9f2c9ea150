import type { Text } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';
import { count, quote } from '../messages.js';
import { rivalSpellings, spelledAlike } from '../spellings.js';

/** Whether a name stands for no opponent, or for all of them. */
export function isBye(name: string): boolean {
  return /^(?:|[-–—?]+|\(?bye\)?|spielfrei|n\/a|nan|null|tb[ad]|(?:sub|grand )?totals?)$/i.test(name);
}

/** Merges names that differ only in case or spacing, under the commonest. Two that played each other are two players. */
export function withOneSpelling(results: MatchResult[], notes: Text[]): MatchResult[] {
  const seen = new Set<string>();
  for (const { first, second } of results) seen.add(first).add(second);
  if (!rivalSpellings([...seen])) return results;
  const uses = new Map<string, number>();
  for (const { first, second } of results)
    for (const name of [first, second]) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = [...uses].sort((a, b) => b[1] - a[1]).map(([name]) => name);
  const usual = new Map(spelledAlike(names).map((name, at) => [names[at], name]));
  const rivals = results.filter(({ first, second }) => first !== second && usual.get(first) === usual.get(second));
  const apart = new Set(rivals.map(({ first }) => usual.get(first)));
  const spelled = (name: string): string => (apart.has(usual.get(name)) ? name : (usual.get(name) as string));
  const changed = names.filter((name) => spelled(name) !== name);
  if (changed.length > 0)
    notes.push(
      `Names that differ only in case or spacing were read as one player: ${quote(changed[0])} as ${quote(spelled(changed[0]))} (${count(changed.length, 'spelling')} in all).`,
    );
  return results.map((result) => ({ ...result, first: spelled(result.first), second: spelled(result.second) }));
}
