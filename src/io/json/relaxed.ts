import { InputError } from '../../base/errors.js';

// This file rewrites near-JSON as JSON. Every line stays where it is, so errors keep their line numbers.

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const COMMENT = new RegExp(String.raw`${STRING}|'([^'"\\\n]*)'|(\/\/.*|#.*|\/\*[\s\S]*?\*\/)`, 'g');
const BARE = new RegExp(String.raw`${STRING}|(,(?=\s*[\]}]))|\b(None|True|False)\b`, 'g');
const PYTHON: Record<string, string> = { None: 'null', True: 'true', False: 'false' };

/** `A = np.array(` or `tensor(` before nested brackets, and what closes it. */
const CALL = /^\s*(?:(?:const |let |var )?\w+\s*=\s*)?(?:[\w.]*(?:array|tensor|matrix)\w*\(\s*)?(?=\[\s*\[)/i;
const CALL_END = /\](?:\s*,[^[\]]*\)|\s*\))?[\s;]*$/;

/** Numbers in nested braces, as Mathematica, C and Java write a matrix, perhaps with its declaration or in a call. */
const BRACES_START = /^\s*(?:[\w \t[\]<>:,]+=\s*)?(?:new \w+[[\] ]+|MatrixForm\[\s*)?(?=\{\s*\{)/;
const BRACES_END = /(?<=\})[\s\];]*$/;

const blanked = (text: string): string => text.replace(/[^\n]/g, '');

/** Whether a text starts as JSON, or as a printed array, does. */
export function startsLikeJson(head: string): boolean {
  const start = head.replace(/^(?:\s*(?:\/\/.*|\/\*[\s\S]*?\*\/))+/, '').trimStart();
  return (
    /^(?:\{\s*(?:["'}]|\/[/*])|\[\s*(?:[[{\]]|\/[/*]))/.test(start) || CALL.test(start) || BRACES_START.test(start)
  );
}

/** Drops comments and trailing commas, and converts Python's literals, printed arrays and one record a line. */
export function asStrictJson(text: string): string {
  let json = text.replace(COMMENT, (all, quoted?: string, comment?: string) =>
    comment ? blanked(comment) : quoted === undefined ? all : `"${quoted}"`,
  );
  if (BRACES_START.test(json)) json = fromBraces(json.replace(BRACES_START, blanked).replace(BRACES_END, ''));
  else if (CALL.test(json) && !/["{]/.test(json.replace(CALL_END, '')))
    json = withCommas(json.replace(CALL, blanked).replace(CALL_END, ']'));
  if (/^\s*\{.*\}[ \t]*\n\s*\{/.test(json)) json = `[${json.replace(/\}[ \t]*(?=\n\s*\{)/g, '},')}]`;
  return json.replace(BARE, (all, comma?: string, word?: string) => (comma ? '' : word ? PYTHON[word] : all));
}

/** Converts nested braces, and quotes the entries so that 1/3 is read. Mathematica writes 1*^-3, and C adds an f. */
function fromBraces(list: string): string {
  return list
    .replace(/[^\s,{}](?:[^\n,{}]*[^\s,{}])?/g, (entry) =>
      JSON.stringify(entry.replace('*^', 'e').replace(/(?<=[\d.])f$/, '')),
    )
    .replaceAll('{', '[')
    .replaceAll('}', ']');
}

/** Adds the commas that NumPy does not print, and quotes the entries so that `3.` is read as a number. */
function withCommas(array: string): string {
  if (/\.\.\.|…/.test(array))
    throw new InputError('The printed array leaves entries out, at "...". Save it with numpy.save or numpy.savetxt.');
  return array
    .replace(/[^\s,[\]]+/g, (word) => (/^(?:null|None)$/.test(word) ? word : `"${word}"`))
    .replace(/(["\]le])(?=\s*["[nN])(?=\s|\[)/g, '$1,');
}
