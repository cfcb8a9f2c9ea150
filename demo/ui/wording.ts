import type { Mention, Solution } from 'saddlepoint';
import { reword } from 'saddlepoint/io';

/** The page sets these limits itself, so a message may say that one was reached. */
const LIMITS: Readonly<Record<string, string>> = {
  maxGradients: 'the page’s limit of gradients',
  maxSeconds: 'the page’s limit of seconds',
};

/** A reader may send a file to a command. The page has a view for two of those. */
const COMMANDS: readonly (readonly [RegExp, string])[] = [
  [/saddlepoint rank(?: \(.*?\))?/g, '“Rank players”, above'],
  [/saddlepoint solve(?: --equilibrium max-entropy)?/g, '“Solve a game”, above'],
  [/Use saddlepoint fit(?: \(.*?\))?/g, 'The library fits those, but this page does not'],
];

/** A formula's messages may advise keys that only its JSON form has. */
const JSON_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/ If you know that [^.]*, give mu[XY], 0 or more\./g, ''],
  [/,? and the bounds of [^.]*/g, ''],
  [/Add it to data or to a player's variables, or use/g, 'Use'],
  [/(?:Give it a name|Work it out beforehand, and give it) in data/g, 'For that, write the whole problem as JSON'],
  [/Change f or Y/g, 'Change f'],
  [/\bsubjectTo\b/g, '“Subject to”'],
];

/** A message about a formula in x and y alone, for which the page has only the fields f and "Subject to". */
export function withoutJsonAdvice(message: string): string {
  return JSON_ADVICE.reduce((text, [advice, plain]): string => text.replace(advice, plain), message);
}

/** This private-use character stands for an option that the page does not offer. */
const NOT_OFFERED = '\uf8ff';

/** A message of the library in the page's terms. A sentence about an option that `control` cannot name is left out. */
export function inPageTerms(
  message: string,
  mentions: readonly Mention[] | undefined,
  control?: (mention: Mention) => string | undefined,
): string {
  const spell = (mention: Mention): string => control?.(mention) ?? LIMITS[mention.option] ?? NOT_OFFERED;
  const kept = reword(message, mentions, spell)
    .split(/(?<=\.) /)
    .filter((sentence: string): boolean => !sentence.includes(NOT_OFFERED));
  return COMMANDS.reduce((text, [command, view]): string => text.replace(command, view), kept.join(' '));
}

/** The worker calls this, since a solution's mentions are lost on the way to the page. */
export function withPageWarnings<Solved extends Solution>(solution: Solved): Solved {
  const warnings = solution.warnings.map((text: string, k: number): string =>
    inPageTerms(text, solution.mentions?.[k]),
  );
  return { ...solution, warnings: warnings.filter(Boolean) };
}
