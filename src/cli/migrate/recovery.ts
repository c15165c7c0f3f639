// Which fields can be had back from a Solr index, and what a document was when it was sent there.
import { InputDocument } from '../../base/values.ts';
import type { Schema, SchemaField } from '../../schema/model.ts';
import { NEST_PARENT_FIELD, NEST_PATH_FIELD } from '../../update/blocks.ts';
import { ROOT_FIELD, VERSION_FIELD } from '../../update/prepare-document.ts';
import type { SolrDocument, SolrValue } from './solr-source.ts';

export interface RecoveryPlan {
  readonly stored: string[];
  /** Several values come back sorted, and strings without repeats. */
  readonly fromDocValues: string[];
  /** Made again by copyField. Whatever was sent straight to them is lost. */
  readonly copied: string[];
  readonly lost: string[];
  /** Sundog makes these itself: the parts of points and amounts, and the marks of nesting. */
  readonly derived: Set<string>;
}

const INTERNAL = [ROOT_FIELD, NEST_PATH_FIELD, NEST_PARENT_FIELD, VERSION_FIELD];
const KINDS_WITH_PARTS = ['currency', 'point', 'spatial'];
/** What follows a field's name in the names of its parts. */
const PART_SUFFIX = /^(_\d+_|__|_currency|_amount_raw)/;

/** Their doc values hold keys or cells, and not what was sent. */
const hasReadableColumn = ({ docValues, type }: SchemaField): boolean =>
  docValues &&
  type.kind !== 'collation' &&
  (type.kind !== 'spatial' || type.className.endsWith('LatLonPointSpatialField'));

export function planRecovery(schema: Schema, namesInIndex: readonly string[]): RecoveryPlan {
  const wholes = namesInIndex.filter((name) => KINDS_WITH_PARTS.includes(schema.find(name)?.type.kind ?? ''));
  const isPart = (name: string): boolean =>
    wholes.some((whole) => name.startsWith(whole) && PART_SUFFIX.test(name.slice(whole.length)));
  const derived = new Set([...INTERNAL, ...namesInIndex.filter(isPart)]);
  const plan: RecoveryPlan = { stored: [], fromDocValues: [], copied: [], lost: [], derived };
  const unreadable: string[] = [];
  for (const name of namesInIndex.filter((one) => !derived.has(one)).sort()) {
    const field = schema.find(name);
    (field?.stored ? plan.stored : field && hasReadableColumn(field) ? plan.fromDocValues : unreadable).push(name);
  }
  const feeds = (sources: readonly string[], target: string): boolean =>
    sources.some((source) => schema.copyTargets(source).some(({ field }) => field.name === target));
  // A field that is only a source of copies leaves no trace of its own in the index.
  const traceless = [...schema.fields.values()].filter(
    ({ indexed, stored, docValues }) => !indexed && !stored && !docValues,
  );
  const gone = [...unreadable, ...traceless.map(({ name }) => name)];
  const readable = [...plan.stored, ...plan.fromDocValues];
  const sentDirectly = gone.filter((name) => !feeds(readable, name));
  for (const name of unreadable)
    (feeds(readable, name) && !feeds(sentDirectly, name) ? plan.copied : plan.lost).push(name);
  return plan;
}

/** Takes out of each copyField target what its sources will put there again. */
function removeCopies(fields: Map<string, SolrValue[]>, schema: Schema): void {
  for (const [source, values] of [...fields].map(([name, all]) => [name, [...all]] as const)) {
    for (const { field, maxChars } of schema.copyTargets(source)) {
      const copies = fields.get(field.name) ?? [];
      for (const value of values) {
        const text = maxChars > 0 ? String(value).slice(0, maxChars) : String(value);
        const isCopy = (copy: SolrValue): boolean => String(copy) === text || Number(copy) === Number(text);
        const place = field.multiValued ? copies.findIndex(isCopy) : 0;
        if (place >= 0) copies.splice(place, 1);
      }
    }
  }
}

export function recoverDocument(found: SolrDocument, schema: Schema, plan: RecoveryPlan): InputDocument {
  const fields = new Map<string, SolrValue[]>();
  for (const [name, value] of Object.entries(found)) if (!plan.derived.has(name)) fields.set(name, [value].flat());
  removeCopies(fields, schema);
  const document = new InputDocument();
  for (const [name, values] of fields) {
    const inputs = values.map((value) => (typeof value === 'object' ? recoverDocument(value, schema, plan) : value));
    if (name === '_childDocuments_') document.children = inputs.filter((input) => input instanceof InputDocument);
    else if (inputs.length > 0) document.fields.set(name, Array.isArray(found[name]) ? inputs : inputs[0]);
  }
  return document;
}
