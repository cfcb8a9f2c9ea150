/** A string as JavaScript source. One with several lines keeps them, so that a pasted table still looks like one. */
export function quoted(text: string): string {
  if (text.includes('\n')) return `\`${text.replace(/[\\`]|\$(?=\{)/g, '\\$&')}\``;
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}

/** Plain data as JavaScript source. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).map(([key, field]): string => `${key}: ${literal(field)}`);
  return `{ ${fields.join(', ')} }`;
}

/** The source of `random`, which draws the same numbers as the page's own generator does from this seed. */
export function randomCode(seed: number | string): string {
  return `let state = ${seed} * 104729;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;`;
}

/** The imports that a call of a reader needs, and the call, for a pasted text or a file. */
export function readerCode(reader: string, source: string | File, options: object = {}): [string, string] {
  const imports = `import { ${reader} } from 'saddlepoint/io';`;
  if (typeof source === 'string') {
    const rest = Object.keys(options).length > 0 ? `, ${literal(options)}` : '';
    return [imports, `await ${reader}(${quoted(source)}${rest})`];
  }
  return [
    `${imports}\nimport { readFile } from 'node:fs/promises';`,
    `await ${reader}(await readFile(${quoted(source.name)}), ${literal({ ...options, name: source.name })})`,
  ];
}
