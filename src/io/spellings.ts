import { quote } from './messages.js';
import { nameKey } from './table/cell.js';

/** The first two names that differ only in case, spacing or markup, as a phrase for a note. */
export function rivalSpellings(names: readonly string[]): string | undefined {
  const firstSpelling = new Map<string, string>();
  for (const name of new Set(names)) {
    const rival = firstSpelling.get(nameKey(name));
    if (rival !== undefined) return `${quote(rival)} and ${quote(name)}`;
    firstSpelling.set(nameKey(name), name);
  }
  return undefined;
}

/** Replaces each name by its first spelling in the list. */
export function spelledAlike(names: readonly string[]): string[] {
  const firstSpelling = new Map(names.toReversed().map((name) => [nameKey(name), name]));
  return names.map((name) => firstSpelling.get(nameKey(name)) as string);
}
