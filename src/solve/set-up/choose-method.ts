import { InputError } from '../../base/errors.js';
import { mention, message, type Text } from '../../base/message.js';
import { quoted } from '../../input/checks.js';
import { type MethodName, type Model, ownModuli } from '../../model/model.js';
import { METHODS, PRINTED, type Settings } from '../options.js';

/** The method to run. One that does not fit is refused with the names of those that do. */
export function chooseMethod(model: Model, { method, schedule }: Settings): MethodName {
  const printed = schedule === 'paper';
  const chosen = method === 'auto' ? fastest(model, printed) : method;
  const reason = misfit(chosen, model, printed);
  if (!reason) return chosen;
  const fitting = METHODS.filter((name: MethodName): boolean => !misfit(name, model, printed));
  const mend = fitting.length > 0 ? `These fit: ${quoted(fitting)}.` : message`Use ${mention('schedule', 'adaptive')}.`;
  throw new InputError(message`${mention('method', chosen)} does not fit this problem: ${reason}. ${mend}`);
}

export function fastest(model: Model, printed: boolean): MethodName {
  if (model.muX === undefined) return 'minimax-ppa';
  return printed ? 'minimax-appa' : (model.preferredMethod ?? 'minimax-appa');
}

function misfit(name: MethodName, model: Model, printed: boolean): Text | undefined {
  const { quadratic, blackBox, sets, constraints } = model;
  const { x: muX, y: muY } = ownModuli(model);
  if (printed && (constraints || sets.x.retract))
    return "the paper's reduction needs bounded sets, and the multipliers of these sets' constraints are not";
  if (printed && model.confined) return 'the printed steps leave the sets, where f may be undefined';
  if (printed && !PRINTED.includes(name))
    return message`${mention('schedule', 'paper')} covers only the paper's own methods`;
  if (name === 'cfr' && !model.sequenceForm) return 'it needs a bilinear game over mixed strategies';
  const bilinearOnly = name === 'pdhg' || name === 'lpd';
  if (bilinearOnly && !quadratic) return 'it needs the bilinear coupling of a matrixGame or quadraticGame';
  if (muX === undefined && (bilinearOnly || name === 'minimax-appa' || name === 'maximin-ag2')) {
    return `it needs f convex in x${blackBox || model.doubt ? ' (if it is, give muX, 0 or more)' : ''}`;
  }
  if (name === 'maximin-ag2' && !(muX && muY)) return 'it needs f strongly convex in x and strongly concave in y';
  if (printed && muY === 0 && sets.y.diameter === Infinity) return "the paper's reduction needs a bounded Y";
  if (printed && name === 'minimax-appa' && muX === 0 && sets.x.diameter === Infinity) {
    return "the paper's reduction needs a bounded X";
  }
  return undefined;
}
