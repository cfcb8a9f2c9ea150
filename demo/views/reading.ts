import type { Mention } from 'saddlepoint';
import { type ReadMatrixOptions, reword } from 'saddlepoint/io';
import { element } from '../ui/dom.js';

type Control = HTMLInputElement | HTMLSelectElement;

function controls(): Control[] {
  return [...element('reading').querySelectorAll<Control>('[name]')];
}

/** The choices under "How to read it". An empty control leaves its question to the reader. */
export function readingOptions(): ReadMatrixOptions {
  const chosen = controls().filter(({ value }: Control): boolean => value !== '');
  return Object.fromEntries(
    chosen.map(({ name, value, dataset }: Control): [string, unknown] => [
      name,
      'json' in dataset ? JSON.parse(value) : 'number' in dataset ? Number(value) : value,
    ]),
  );
}

export function resetReading(): void {
  for (const control of controls()) control.value = '';
}

/** Rewrites a reader's message to name this page's controls, and brings them into view if it does. */
export function withControlNames(message: string, mentions: readonly Mention[] | undefined): string {
  return reword(message, mentions, ({ option, value }: Mention): string | undefined => {
    const control = controls().find((candidate: Control): boolean => candidate.name === option);
    if (!control) return undefined;
    element<HTMLDetailsElement>('reading').open = true;
    const label = control.parentElement?.firstChild?.textContent?.trim();
    const choice = control.querySelector(`option[value="${value}"]`)?.textContent ?? value;
    return choice ? `“${label}: ${choice}”` : `“${label}”`;
  });
}
