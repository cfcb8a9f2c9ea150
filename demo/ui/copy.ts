import { element } from './dom.js';

/** Copies text and says so in the element `statusId`. The caller selects the text, in case the clipboard refuses. */
export async function copyText(text: string, statusId: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    element(statusId).textContent = 'Copied.';
  } catch {
    element(statusId).textContent = 'The text is selected: copy it with your keyboard.';
  }
}
