import { digits, duration, table } from '../report.js';
import { atLeast, type Chrome, type SectionResult, type Target } from './section.js';

const WANTED = 1.6;

export async function threads(chrome: Chrome): Promise<SectionResult> {
  const results = {
    'a PDHG iteration on a 6000² game': await chrome.call<number[]>('threads', 'timeIteration'),
    'a batch of 300 games of 370²': await chrome.call<number[]>('threads', 'timeBatch'),
  };
  const rows = Object.entries(results).map(([name, [one, two]]: [string, number[]]): string[] => [
    name,
    duration(one),
    duration(two),
    `${digits(one / two)}×`,
  ]);
  const targets = Object.entries(results).map(
    ([name, [one, two]]: [string, number[]]): Target => atLeast(`the speed-up of ${name}`, one / two, WANTED),
  );
  const [together, apart] = await chrome.call<number[]>('threads', 'timeHeldTogether');
  const pooled = `On one thread, building those 300 games and then solving them takes ${digits(together / apart)} times as long as one at a time.`;
  const markdown = `${table(['work', 'one thread', 'two', 'ratio'], rows)}\n\n${pooled}`;
  return { results: { ...results, together, apart }, markdown, targets };
}
