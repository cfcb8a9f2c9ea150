import { element } from './dom.js';

/** Calls `use` with each file that is chosen in the input or dropped on the view. The zone lights up during a drag. */
export function takeFiles(ids: Record<'view' | 'input' | 'zone', string>, use: (file: File) => void): void {
  const [view, input, zone] = [element(ids.view), element<HTMLInputElement>(ids.input), element(ids.zone)];
  // Or choosing the same file again would not count as a change.
  input.onclick = (): void => {
    input.value = '';
  };
  input.onchange = (): void => {
    if (input.files?.[0]) use(input.files[0]);
  };
  // A file dropped anywhere on the view counts, or the browser would leave the page to open it.
  view.ondragover = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    zone.classList.add('over');
  };
  view.ondragleave = (): void => zone.classList.remove('over');
  view.ondrop = (event: DragEvent): void => {
    zone.classList.remove('over');
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    input.files = event.dataTransfer.files;
    use(input.files[0]);
  };
}
