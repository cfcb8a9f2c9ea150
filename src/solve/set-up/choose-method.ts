import { InputError } from '../../base/errors.js';
import { mention, message, type Text } from '../../base/message.js';
import { quoted } from '../../input/checks.js';
import {
  entryOf,
  METHOD_NAMES,
  type MethodEntry,
  type MethodName,
  nameOf,
  type OwnMethod,
} from '../../methods/table.js';
import type { Model } from '../../model/model.js';
import type { Settings } from '../options.js';

/** Chooses the method to run. A method that does not fit is refused with the names of those that do. */
export function chooseMethod(model: Model, { method, schedule }: Settings): MethodName | OwnMethod {
  const printed = schedule === 'paper';
  const chosen = method === 'auto' ? fastest(model, printed) : method;
  // Whatever method is named, it would have nothing left to do.
  if (model.strategy.induced) return chosen;
  const reason = misfit(chosen, model, printed);
  if (!reason) return chosen;
  const fitting = METHOD_NAMES.filter((name: MethodName): boolean => !misfit(name, model, printed));
  const mend = fitting.length > 0 ? `These fit: ${quoted(fitting)}.` : message`Use ${mention('schedule', 'adaptive')}.`;
  throw new InputError(message`${mention('method', nameOf(chosen))} does not fit this problem: ${reason}. ${mend}`);
}

export function fastest(model: Model, printed: boolean): MethodName {
  if (model.muX === undefined) return 'minimax-ppa';
  return printed ? 'minimax-appa' : model.strategy.preferredMethod;
}

function misfit(name: MethodName | OwnMethod, model: Model, printed: boolean): Text | undefined {
  const { sets, user, source } = model;
  const { needs, isPrinted } = entryOf(name);
  if (printed && (user.isRelaxed || sets.x.retract))
    return "the paper's reduction needs bounded sets, and the multipliers of these sets' constraints are not";
  if (printed && source.confined) return 'the printed steps leave the sets, where f may be undefined';
  if (printed && !isPrinted) return message`${mention('schedule', 'paper')} covers only the paper's own methods`;
  const unmet = needs.map((need: MethodEntry['needs'][number]): string | false => need(model)).find(Boolean);
  if (unmet || !printed) return unmet || undefined;
  if (user.moduli.y === 0 && sets.y.diameter === Infinity) return "the paper's reduction needs a bounded Y";
  const needsBoundedX = name === 'minimax-appa' && user.moduli.x === 0 && sets.x.diameter === Infinity;
  return needsBoundedX ? "the paper's reduction needs a bounded X" : undefined;
}
