import type { Status } from 'saddlepoint';

const STATUS: Record<Status | 'running' | 'failed', string> = {
  running: 'Solving…',
  failed: 'No answer',
  converged: 'Solved',
  aborted: 'Stopped',
  budget: 'Out of budget',
  stalled: 'Stalled',
  diverged: 'Diverged',
};

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings become text nodes, so a label from a file is never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** Sets the text of elements, by id. */
export function write(texts: Record<string, string>): void {
  for (const [id, text] of Object.entries(texts)) element(id).textContent = text;
}

export function showStatus(id: string, status: keyof typeof STATUS): void {
  write({ [id]: STATUS[status] });
  element(id).dataset.status = status;
}

/** The first row and the first column are headings. */
export function fillTable(id: string, rows: readonly (readonly string[])[]): void {
  const rowOf = (cells: readonly string[], i: number): HTMLElement =>
    create(
      'tr',
      ...cells.map((cell: string, j: number): HTMLElement => create(i === 0 || j === 0 ? 'th' : 'td', cell)),
    );
  element(id).replaceChildren(...rows.map(rowOf));
}

/** Keeps a slider's output and spoken value in step with it. */
export function labelSlider(id: string, text: (value: number) => string): HTMLInputElement {
  const slider = element<HTMLInputElement>(id);
  const update = (): void => {
    slider.ariaValueText = text(slider.valueAsNumber);
    element(`${id}-output`).textContent = slider.ariaValueText;
  };
  (slider.parentElement as HTMLLabelElement).htmlFor = id;
  slider.addEventListener('input', update);
  update();
  return slider;
}

/** Shows an error, or clears it, beside the control that caused it. */
export function showError(id: string, error?: unknown): void {
  element(`${id}-error`).textContent = error ? (error as Error).message : '';
  element(id)?.setAttribute('aria-invalid', String(Boolean(error)));
}

export function digits(value: number, count = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(count - 1);
  return value.toLocaleString('en', { maximumSignificantDigits: count });
}
