import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

/**
 * The bindings, types and function signatures of a shader. wgsl_reflect 1.6 refuses some valid expressions, such as
 * `x[i]-1.0`, whose minus it takes for a sign. So it is shown no function bodies, and a space after such a minus.
 */
export function reflectDeclarations(code: string): WgslReflect {
  return new WgslReflect(declarationsOf(code).replace(/([\])]\s*-)(?=[\d.])/g, '$1 '));
}

/** Returns the code without its comments and function bodies. */
export function declarationsOf(code: string): string {
  return withoutBodies(withoutComments(code));
}

/** Block comments nest in WGSL. */
function withoutComments(code: string): string {
  let kept = '';
  let depth = 0;
  for (let i = 0; i < code.length; i++) {
    const pair = code.slice(i, i + 2);
    if (pair === '/*' || (pair === '*/' && depth > 0)) {
      depth += pair === '/*' ? 1 : -1;
      kept += ' ';
      i++;
    } else if (depth === 0 && pair === '//') {
      while (i + 1 < code.length && !/[\n\r]/.test(code[i + 1])) i++;
    } else if (depth === 0) {
      kept += code[i];
    }
  }
  return kept;
}

function withoutBodies(code: string): string {
  let kept = '';
  let depth = 0;
  let inFunction = false;
  for (const piece of code.split(/([{}])/)) {
    if (piece === '}') depth--;
    if (depth === 0 || !inFunction) kept += piece;
    if (piece === '{') depth++;
    else if (depth === 0) inFunction = /\bfn\b/.test(piece);
  }
  return kept;
}
