import { InputError } from '../../base/errors.js';
import { describe } from '../../input/checks.js';
import type { MatchResult } from './types.js';

/** Every resample solves a dense game with this many strategies a side. */
const MOST_AGENTS = 2000;
const MOST_LISTED = 8;

/** All the games between the agents i < j. */
export interface Pairing {
  readonly i: number;
  readonly j: number;
  /** What i won. */
  score: number;
  games: number;
  /** The games that are known to be draws, which only the result of a single game shows. */
  draws: number;
}

/** Results pooled by pair. The agents are sorted by name, so that the order of the results does not matter. */
export interface Tournament {
  readonly names: readonly string[];
  readonly met: readonly Pairing[];
  /** The pairs that have no games. */
  readonly unmet: readonly Pairing[];
}

/** Checks and pools the results. Refuses agents that no chain of games connects. */
export function poolResults(results: readonly MatchResult[], warnings: string[]): Tournament {
  if (!Array.isArray(results))
    throw new InputError(`results is ${describe(results)}. Give an array of { first, second, score, games }.`);
  const [playing, idle] = [new Set<string>(), new Set<string>()];
  let selfPlay = 0;
  for (let k = 0; k < results.length; k++) {
    const { first, second, games } = checked(results[k], k);
    if (first === second) selfPlay += games;
    (first === second || games === 0 ? idle : playing).add(first).add(second);
  }
  if (playing.size === 0) throw new InputError('The results hold no game between two different agents.');
  if (playing.size > MOST_AGENTS)
    throw new InputError(`The results have ${playing.size} agents. Keep at most ${MOST_AGENTS}, those that play most.`);
  if (selfPlay > 0) warnings.push(`Games of an agent against itself were left out: ${selfPlay} in all.`);
  const unranked = [...idle].filter((name: string): boolean => !playing.has(name));
  if (unranked.length > 0)
    warnings.push(`Agents that played no other agent are not ranked: ${listed(unranked.map(inQuotes))}.`);

  const names = [...playing].sort();
  const pairings = pairingsOf(names, results);
  const met = pairings.filter(({ games }: Pairing): boolean => games > 0);
  checkConnected(names, met);
  return { names, met, unmet: pairings.filter(({ games }: Pairing): boolean => games === 0) };
}

function checked(result: MatchResult, k: number): MatchResult {
  const refuse = (key: keyof MatchResult, wanted: string): never => {
    throw new InputError(`results[${k}].${key} is ${describe(result?.[key])}. Give ${wanted}.`);
  };
  if (typeof result?.first !== 'string' || !result.first) refuse('first', "an agent's name");
  if (typeof result.second !== 'string' || !result.second) refuse('second', "an agent's name");
  const { score, games } = result;
  if (!(Number.isFinite(games) && games >= 0)) refuse('games', 'the number of games, 0 or more');
  if (!(Number.isFinite(score) && score >= 0 && score <= games))
    refuse('score', `the first agent's wins plus half the draws, from 0 to ${games}`);
  return result;
}

function pairingsOf(names: readonly string[], results: readonly MatchResult[]): Pairing[] {
  const places = new Map(names.map((name: string, i: number): [string, number] => [name, i]));
  const triangle = names.map((_: string, j: number): Pairing[] =>
    Array.from({ length: j }, (_: unknown, i: number): Pairing => ({ i, j, score: 0, games: 0, draws: 0 })),
  );
  for (const { first, second, score, games } of results) {
    if (first === second || games === 0) continue;
    const [a, b] = [places.get(first) as number, places.get(second) as number];
    const pairing = a < b ? triangle[b][a] : triangle[a][b];
    pairing.score += a < b ? score : games - score;
    pairing.games += games;
    if (games === 1 && score === 0.5) pairing.draws++;
  }
  return triangle.flat();
}

function checkConnected(names: readonly string[], met: readonly Pairing[]): void {
  const groupOf = names.map((_: string, i: number): number[] => [i]);
  for (const { i, j } of met) {
    if (groupOf[i] === groupOf[j]) continue;
    const merged = [...groupOf[i], ...groupOf[j]];
    for (const member of merged) groupOf[member] = merged;
  }
  const groups = [...new Set(groupOf)].sort((a: number[], b: number[]): number => a.length - b.length);
  if (groups.length === 1) return;
  const shown = groups.map((group: number[]): string => `(${listed(group.map((i: number) => inQuotes(names[i])))})`);
  throw new InputError(
    `The agents fall into ${groups.length} groups that are not connected by any game: ${listed(shown)}. Rank each group alone, or add games between them.`,
  );
}

export function inQuotes(name: string): string {
  return JSON.stringify(name);
}

/** The first few items, for a message. */
export function listed(items: readonly string[]): string {
  const shown = items.slice(0, MOST_LISTED);
  return shown.join(', ') + (items.length > shown.length ? ` and ${items.length - shown.length} more` : '');
}
