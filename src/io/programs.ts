import { InputError } from '../base/errors.js';

const MPS_SECTIONS = /^ROWS[ \t]*\n(?:(?:\*.*|[ \t]*)\n)*[ \t]*[NLGE][ \t]+\S/im;
const SENSE = '(?:min|max)(?:imi[sz]e|imum)?';
/** CPLEX's dialect opens with the sense and goes on to its constraints, and lp_solve's is a statement such as `max: 3x;`. */
const LP_OPENING = new RegExp(
  String.raw`^${SENSE}(?:\s[\s\S]*?\n[ \t]*(?:subject to|such that|s\.?t\.?)[\s:]|\s*:[^;,]*;)[^<>=]*[<>=]`,
  'i',
);
const LP_COMMENT = /^[ \t]*(?:\\|\/\/).*|\/\*[\s\S]*?\*\//gm;

/** Refuses the files of linear and quadratic programs by name, since their columns of numbers can pass for a table. */
export function refuseProgram(head: string, extension: string): void {
  const isMps = MPS_SECTIONS.test(head) || extension === 'mps' || extension === 'qps';
  if (!isMps && extension !== 'lp' && !LP_OPENING.test(head.replace(LP_COMMENT, '').trimStart())) return;
  throw new InputError(
    `This is an ${isMps ? 'MPS' : 'LP'} file, which holds a linear or quadratic program and cannot be read. Write the program as a quadratic game in JSON, or solve it with a solver such as HiGHS.`,
  );
}
