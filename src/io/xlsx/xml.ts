import { Parser } from 'saxen';
import { decodeText } from '../text.js';

/** An element of a document. Namespace prefixes are dropped, since each program chooses its own. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Partial<Record<string, string>>;
  readonly children: XmlElement[];
  text: string;
}

/**
 * Parses a document into its root element. `consume` sees each element as it ends, and returns true to keep it out of
 * the tree, so that a large sheet is never held whole.
 *
 * @throws Error if the document is not well formed.
 */
export function parseXml(
  bytes: Uint8Array,
  consume?: (element: XmlElement, parent: XmlElement) => boolean,
): XmlElement {
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const parser = new Parser();
  const fail = (fault: Error): never => {
    throw fault;
  };
  const append = (text: string): void => {
    open[open.length - 1].text += text;
  };
  parser.on('error', fail);
  parser.on('warn', fail);
  parser.on('openTag', (name, written, decode) => {
    const attributes: XmlElement['attributes'] = {};
    for (const [key, value] of Object.entries(written())) {
      if (!key.startsWith('xmlns:')) attributes[withoutPrefix(key)] = decode(value);
    }
    open.push({ name: withoutPrefix(name), attributes, children: [], text: '' });
  });
  parser.on('text', (text, decode) => append(decode(text.replace(/&#(x[\da-f]+|\d+);/gi, wholeCharacter))));
  parser.on('cdata', append);
  parser.on('closeTag', () => {
    const element = open.pop() as XmlElement;
    const parent = open[open.length - 1];
    if (!consume?.(element, parent)) parent.children.push(element);
  });
  parser.parse(decodeText(bytes, undefined, []));
  if (open.length > 1 || document.children.length !== 1) throw new Error('a part is cut short');
  return document.children[0];
}

/** The elements that a path of names leads to. */
export function elementsAt(parent: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    parent ? [parent] : [],
  );
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The parser cuts a character reference to 16 bits, which would spoil an emoji in a label. */
function wholeCharacter(reference: string, digits: string): string {
  const code = Number(`0${digits}`);
  return code > 0xffff ? String.fromCodePoint(code) : reference;
}
