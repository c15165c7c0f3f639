import { badRequest } from '../../base/errors.ts';
import { type Params, parseDecimal } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { hasBit } from '../../index/bitset.ts';
import { Cache } from '../../index/cache.ts';
import { STORED } from '../../index/kept-document.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { SchemaField } from '../../schema/model.ts';
import { columnOf, type Leaf } from '../../search/leaf.ts';
import type { Searcher } from '../../search/searcher.ts';
import { type Dictionary, Entries, type Part } from './model.ts';
import { compileExpression } from './weight-expression.ts';

type DictionaryFactory = (args: Params, definition: CoreDefinition) => Dictionary;
type Weigher = (leaf: Leaf) => (doc: number) => number;

function fieldNumbers(field: SchemaField | undefined): Weigher {
  return (leaf) => {
    if (field?.type.column !== 'numbers') return () => 0;
    const column = columnOf(leaf, field);
    if (column) return (doc) => column.dictionary.numbers[column.first(doc)] ?? 0;
    return (doc) => Number(leaf.segment.document(doc, STORED, (name) => name === field.name).get(field.name)?.[0] ?? 0);
  };
}

/** One entry for each stored value of a field. */
function documentDictionary(args: Params, { schema }: CoreDefinition, weigher: Weigher): Dictionary {
  const names = [args.required('field'), args.get('payloadField'), args.get('contextField')];
  const [field, payloadField, contextField] = names.map((name) => schema.find(name ?? ''));
  const read = (leaf: Leaf, { deadline }: Searcher): Entries => {
    const entries = new Entries();
    const weightOf = weigher(leaf);
    for (let doc = 0; doc < leaf.maxDoc; doc++) {
      if (doc % 256 === 0) deadline.check();
      const stored = leaf.segment.document(doc, STORED, (name) => names.includes(name));
      const valuesOf = (source?: SchemaField): string[] =>
        (source && stored.get(source.name)?.map((value) => textOf(source.type.display(value)))) ?? [];
      const contexts = valuesOf(contextField);
      for (const text of valuesOf(field)) {
        entries.texts.push(text);
        entries.weights.push(Math.trunc(weightOf(doc)) || 0);
        entries.docs.push(doc);
        if (payloadField) entries.payloads.push(valuesOf(payloadField)[0] ?? '');
        if (contextField) entries.contexts.push(contexts);
      }
    }
    return entries;
  };
  return {
    parts: (searcher) =>
      searcher.leaves.map((leaf): Part => {
        const { segment, maxDoc, deleted } = leaf;
        return {
          cache: segment.cache,
          size: maxDoc,
          read: () => read(leaf, searcher),
          isDeleted: deleted && ((entries, entry) => hasBit(deleted, entries.docs[entry])),
        };
      }),
  };
}

function expressionDictionary(args: Params, definition: CoreDefinition): Dictionary {
  const expression = args.required('weightExpression');
  return documentDictionary(args, definition, (leaf) =>
    compileExpression(expression, (name) => {
      return name === 'score' ? () => 0 : fieldNumbers(definition.schema.field(name))(leaf);
    }),
  );
}

function hasLiveDoc({ segment, deleted }: Leaf, field: string, text: string): boolean {
  const terms = segment.terms(field);
  const term = terms?.find(text);
  if (!terms || !term) return false;
  if (!deleted) return true;
  for (const postings = terms.postings().reset(term); postings.nextBlock();) {
    if (postings.docs.subarray(0, postings.count).some((doc) => !hasBit(deleted, doc))) return true;
  }
  return false;
}

/** A field's terms, weighed by their documents. `threshold` is the least share of all documents that a term needs. */
export function termDictionary(field: string, threshold: number): Required<Dictionary> {
  return {
    parts: ({ leaves }) =>
      leaves.flatMap(({ segment }) => {
        const terms = segment.terms(field);
        if (!terms) return [];
        const read = (): Entries => {
          const entries = new Entries();
          for (const cursor = terms.cursor(); cursor.next();) {
            entries.texts.push(cursor.term());
            entries.weights.push(cursor.docFreq);
          }
          return entries;
        };
        return [{ cache: segment.cache, size: terms.entry.termCount, read }];
      }),
    totalWeight(searcher, text) {
      const { docFreq } = searcher.termStatistics(field, text);
      if (docFreq < Math.trunc(Math.fround(Math.fround(threshold) * searcher.numDocs))) return undefined;
      const outnumbersDeleted = docFreq > searcher.maxDoc - searcher.numDocs;
      return outnumbersDeleted || searcher.leaves.some((leaf) => hasLiveDoc(leaf, field, text)) ? docFreq : undefined;
    },
  };
}

/** A dictionary that does not depend on the index. */
export function fixedDictionary(entries: Entries): Dictionary {
  const parts = [{ cache: new Cache(), size: entries.texts.length, read: () => entries }];
  return { parts: () => parts };
}

/** Lines of a text, and perhaps a weight and a payload. */
function fileDictionary(args: Params, { files }: CoreDefinition): Dictionary {
  const file = args.required('sourceLocation');
  const entries = new Entries();
  for (const [index, line] of files.text(file).split('\n').entries()) {
    if (line === '') continue;
    const [text, weightText, payload = ''] = line.split(args.get('fieldDelimiter', '\t'));
    const weight = parseDecimal(weightText || '1');
    if (weight === undefined) throw badRequest(`${file}, line ${index + 1}: the weight "${weightText}" is no number.`);
    entries.texts.push(text);
    entries.weights.push(Math.trunc(weight));
    entries.payloads.push(payload);
  }
  return fixedDictionary(entries);
}

/** By Solr's class name. */
export const DICTIONARIES: ReadonlyMap<string, DictionaryFactory> = new Map<string, DictionaryFactory>([
  [
    'DocumentDictionaryFactory',
    (args, definition) =>
      documentDictionary(args, definition, fieldNumbers(definition.schema.find(args.get('weightField', '')))),
  ],
  ['DocumentExpressionDictionaryFactory', expressionDictionary],
  ['HighFrequencyDictionaryFactory', (args) => termDictionary(args.required('field'), args.float('threshold', 0))],
  ['FileDictionaryFactory', fileDictionary],
]);
