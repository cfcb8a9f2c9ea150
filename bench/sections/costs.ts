import { digits, table } from '../report.js';
import type { Chrome, SectionResult } from './section.js';

export async function costs(chrome: Chrome): Promise<SectionResult> {
  const model = await chrome.call<Record<string, number>>('host', 'hostCosts');
  const results: Record<string, number> = {};
  for (const term of Object.keys(model)) {
    const { result: units, milliseconds } = await chrome.hostTime<number>('costs', term);
    results[term] = (1e6 * milliseconds) / units;
  }
  const rows = Object.keys(model).map((term: string): string[] => [
    `\`${term}\``,
    digits(results[term], 2),
    digits(model[term]),
  ]);
  return { results, markdown: table(['term', 'measured, ns', 'in the model, ns'], rows) };
}
