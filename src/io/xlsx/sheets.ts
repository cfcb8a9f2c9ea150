import { InputError } from '../../base/errors.js';
import { unzip } from '../archive.js';
import { causeOf } from '../messages.js';
import { dateStyles } from './dates.js';
import { richText, type SharedParts } from './values.js';
import { readWorksheet, type Worksheet } from './worksheet.js';
import { elementsAt, isTrue, parseXml, type XmlElement } from './xml.js';

/** One tab of a workbook. A chart has no cells. */
export interface Sheet extends Worksheet {
  readonly name: string;
  readonly hidden: boolean;
}

type Parts = Record<string, Uint8Array>;

/** Every tab of an .xlsx workbook, in order. */
export function readSheets(bytes: Uint8Array): Sheet[] {
  const parts = unzip(bytes, (name) => /\.(?:xml|rels)$/.test(name));
  try {
    const workbook = parseXml(partAt(parts, 'workbook.xml'));
    const links = elementsAt(parseXml(partAt(parts, '_rels/workbook.xml.rels')), 'Relationship');
    const shared = sharedParts(parts, workbook, links);
    return elementsAt(workbook, 'sheets', 'sheet').map(({ attributes: { name = '', id, state = '' } }) => {
      const { Target, Type = '' } = links.find(({ attributes }) => attributes.Id === id)?.attributes ?? {};
      if (!Target) throw new Error('a sheet is missing');
      const isChart = /\/(?:chart|dialog|\w*macro)sheet$/i.test(Type);
      const contents = isChart ? { cells: [], notes: [] } : readWorksheet(partAt(parts, Target), shared);
      return { name, hidden: /hidden/i.test(state), ...contents };
    });
  } catch (error) {
    throw new InputError(`The workbook cannot be read (${causeOf(error)}). Save it again as .xlsx or CSV.`);
  }
}

function sharedParts(parts: Parts, workbook: XmlElement, links: readonly XmlElement[]): SharedParts {
  const optionalPart = (kind: string): XmlElement | undefined => {
    const target = links.find(({ attributes }) => attributes.Type?.endsWith(`/${kind}`))?.attributes.Target;
    const path = pathOf(target ?? `${kind}.xml`);
    return Object.hasOwn(parts, path) ? parseXml(parts[path]) : undefined;
  };
  const isSet = (element: string, attribute: string): boolean =>
    isTrue(elementsAt(workbook, element)[0]?.attributes[attribute]);
  return {
    strings: elementsAt(optionalPart('sharedStrings'), 'si').map(richText),
    isDateStyle: dateStyles(optionalPart('styles')),
    countsFrom1904: isSet('workbookPr', 'date1904'),
    awaitsCalculation: isSet('calcPr', 'fullCalcOnLoad'),
  };
}

/** A link's target starts at the archive's root or in the workbook's folder. */
function pathOf(target: string): string {
  return target.startsWith('/') ? target.slice(1) : `xl/${target}`;
}

function partAt(parts: Parts, target: string): Uint8Array {
  const path = pathOf(target);
  if (!Object.hasOwn(parts, path)) throw new Error(`${path} is missing`);
  return parts[path];
}
