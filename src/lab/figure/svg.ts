import { parseHTML } from 'linkedom/worker';

export const SVG = 'http://www.w3.org/2000/svg';
export const FONT_SIZE = 12;

/** Figures are built in a document of their own, so that Node, a page and a worker give the same text. */
export const page = parseHTML('<html></html>').document as unknown as Document;

export function svgElement(tag: string, attributes: Record<string, string | number>, ...children: Node[]): Element {
  const element = page.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A label is only ever a text node. XML has no way to write most control characters, nor half a surrogate pair. */
export function textNode(label: string): Node {
  return page.createTextNode(label.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' '));
}

/** Estimates a label's width, since no font is at hand to measure it. Ideographs and emoji are about square. */
export function widthOf(label: string): number {
  const ems = (letter: string): number => (letter >= '\u2E80' ? 1.1 : /[\p{Lu}mw]/u.test(letter) ? 0.78 : 0.56);
  return FONT_SIZE * [...label].reduce((total: number, letter: string): number => total + ems(letter), 0);
}

/** Breaks a label into lines of at most this width, at spaces where it can. */
export function wrapped(label: string, width: number): string[] {
  const lines = [''];
  for (const word of label.split(/(?<= )/)) {
    for (const piece of widthOf(word) > width ? word : [word]) {
      if (widthOf((lines[lines.length - 1] + piece).trimEnd()) > width) lines.push('');
      lines[lines.length - 1] += piece;
    }
  }
  return lines;
}
