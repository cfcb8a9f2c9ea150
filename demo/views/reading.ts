import type { Mention } from 'saddlepoint';
import { element } from '../ui/dom.js';
import { inPageTerms } from '../ui/wording.js';

type Control = HTMLInputElement | HTMLSelectElement;

function controls(panel: string): Control[] {
  return [...element(panel).querySelectorAll<Control>('[name]')];
}

/** The choices under "How to read it". An empty control leaves its question to the reader. */
export function readingOptions(panel: string): Record<string, unknown> {
  const chosen = controls(panel).filter(({ value }: Control): boolean => value !== '');
  return Object.fromEntries(
    chosen.map(({ name, value, dataset }: Control): [string, unknown] => [
      name,
      'json' in dataset ? JSON.parse(value) : 'number' in dataset ? Number(value) : 'list' in dataset ? [value] : value,
    ]),
  );
}

export function resetReading(panel: string): void {
  for (const control of controls(panel)) control.value = '';
}

/** Rewrites a reader's message to name this page's controls, and brings them into view if it does. */
export function withControlNames(panel: string, message: string, mentions: readonly Mention[] | undefined): string {
  return inPageTerms(message, mentions, ({ option, value }: Mention): string | undefined => {
    const control = controls(panel).find((candidate: Control): boolean => candidate.name === option);
    if (!control) return undefined;
    element<HTMLDetailsElement>(panel).open = true;
    const label = control.parentElement?.firstChild?.textContent?.trim();
    const choice = control.querySelector(`option[value="${value}"]`)?.textContent ?? value;
    return choice ? `“${label}: ${choice}”` : `“${label}”`;
  });
}
