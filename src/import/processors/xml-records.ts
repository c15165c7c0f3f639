// Cuts streaming XML into records, with the part of XPath that needs no look ahead.
import { SaxesParser } from 'saxes';
import { badRequest } from '../../base/errors.ts';
import { declareEntities } from '../../formats/xml/entities.ts';
import type { Field } from '../data-config.ts';
import { Row, valuesOf } from '../row.ts';

interface OpenElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
}

interface Step {
  readonly name: string;
  /** Whether `//` comes before it. */
  readonly isDeep: boolean;
  readonly conditions: readonly (readonly [attribute: string, value: string | undefined])[];
}

interface Path {
  readonly steps: readonly Step[];
  readonly attribute?: string;
}

const STEP = /(\/\/?)([^/[\]@()|]+)((?:\[[^\]]*\])*)/gy;
const CONDITION = /^\s*@([\w:.-]+)\s*(?:=\s*(['"])(.*)\2\s*)?$/;
const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function parsePath(xpath: string): Path {
  const unsupported = (): Error =>
    badRequest(`The xpath "${xpath}" is not supported. Use a form such as /a/b, //b, /a/b/@c or /a/b[@c='d'].`);
  const [, elements = '', attribute] = /^(.*?)(?:\/@([\w:.-]+)|\/text\(\))?$/s.exec(xpath.trim()) ?? [];
  const found = [...elements.matchAll(STEP)];
  if (found.length === 0 || found.map(([text]) => text).join('') !== elements) throw unsupported();
  const steps = found.map(([, slashes, name, predicates]) => ({
    name: localName(name),
    isDeep: slashes === '//',
    conditions: (predicates ? predicates.slice(1, -1).split(/\]\[|\s+and\s+(?=@)/) : []).map((text) => {
      const condition = CONDITION.exec(text);
      if (!condition) throw unsupported();
      return [localName(condition[1]), condition[3]] as const;
    }),
  }));
  return { steps, attribute: attribute && localName(attribute) };
}

/** Whether the steps up to `step` lead to the open element at `depth`. */
function leadsTo(steps: readonly Step[], step: number, open: readonly OpenElement[], depth: number): boolean {
  if (step < 0 || depth < 0) return step < 0 && depth < 0;
  const { name, isDeep, conditions } = steps[step];
  const { attributes } = open[depth];
  if (name !== '*' && name !== open[depth].name) return false;
  if (!conditions.every(([key, value]) => (value === undefined ? key in attributes : attributes[key] === value)))
    return false;
  for (let above = depth - 1; above >= (isDeep ? -1 : depth - 1); above--)
    if (leadsTo(steps, step - 1, open, above)) return true;
  return false;
}

/** A field's text so far. */
interface Collector {
  readonly field: Field;
  readonly depth: number;
  readonly column: string;
  text: string;
}

/**
 * A record also gets what the elements around it have given before it began. A field whose column is `@name` takes its
 * column from that attribute.
 */
export async function* xmlRecords(
  xml: AsyncIterable<string> | Iterable<string>,
  forEach: string,
  fields: readonly Field[],
): AsyncGenerator<Row> {
  const recordPaths = forEach.split('|').map((text) => ({ text: text.trim(), ...parsePath(text) }));
  const fieldPaths = fields.flatMap((field) => (field.xpath === undefined ? [] : { field, ...parsePath(field.xpath) }));
  const open: OpenElement[] = [];
  const records = [{ depth: 0, row: new Row() }];
  const finished: Row[] = [];
  let collectors: Collector[] = [];
  const isHere = ({ steps }: Path): boolean => leadsTo(steps, steps.length - 1, open, open.length - 1);
  const put = (column: string, value: string): void => {
    const { row } = records[records.length - 1];
    const earlier = row.get(column);
    if (Array.isArray(earlier)) earlier.push(value);
    else row.set(column, earlier === undefined ? value : [...valuesOf(earlier), value]);
  };
  const takeText = (text: string): void => {
    for (const collector of collectors)
      if (collector.depth === open.length || collector.field.flatten === 'true') collector.text += text;
  };

  const parser = new SaxesParser();
  parser.on('doctype', (doctype) => declareEntities(doctype, parser.ENTITIES));
  parser.on('opentag', (element) => {
    const attributes = Object.fromEntries(
      Object.entries(element.attributes).map(([name, value]) => [localName(name), value]),
    );
    const depth = open.push({ name: localName(element.name), attributes });
    const recordPath = recordPaths.find(isHere);
    if (recordPath) records.push({ depth, row: new Row([['$forEach', recordPath.text]]) });
    for (const { field, attribute } of fieldPaths.filter(isHere)) {
      const column = field.column === '@name' ? attributes.name : field.column;
      if (attribute === undefined) collectors.push({ field, depth, column, text: '' });
      else if (attribute in attributes) put(column, attributes[attribute]);
    }
  });
  parser.on('text', takeText);
  parser.on('cdata', takeText);
  parser.on('closetag', () => {
    for (const { depth, column, text } of collectors) if (depth === open.length) put(column, text);
    collectors = collectors.filter(({ depth }) => depth < open.length);
    if (records[records.length - 1].depth === open.length) {
      finished.push(new Row(records.flatMap(({ row }) => [...row])));
      records.pop();
    }
    open.pop();
  });
  parser.on('error', (error) => {
    throw badRequest(`Cannot parse XML at line ${error.message}`);
  });
  let isEmpty = true;
  for await (const piece of xml) {
    isEmpty &&= piece === '';
    parser.write(piece);
    yield* finished.splice(0);
  }
  if (!isEmpty) parser.close();
}
