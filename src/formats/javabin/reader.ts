// Update requests as SolrJ sends them. One body may hold several.
import { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, InputDocument, NamedList, type Value } from '../../base/values.ts';
import { addOptions, commitWithinOf, deleteById } from '../commands.ts';
import type { ReaderContext } from '../model.ts';
import { type Reading, whenArrived } from '../resumable.ts';
import type { Pairs } from '../shapes.ts';
import type { JavabinDecoder } from './decoder.ts';
import { TAG } from './tags.ts';

const SHORT_NAMES: ReadonlyMap<string, string> = new Map([
  ['ow', 'overwrite'],
  ['cw', 'commitWithin'],
  ['ver', '_version_'],
]);

function entriesOf(value: Value | undefined): Pairs {
  if (value instanceof NamedList) return value.entries;
  return value instanceof Map ? [...value] : [];
}

function paramsOf(value: Value | undefined): Params {
  return Params.fromPairs(
    entriesOf(value).flatMap(([name, values]) =>
      asList(values).map((one) => [SHORT_NAMES.get(name ?? '') ?? name ?? '', textOf(one)] as const),
    ),
  );
}

function* readRequest(decoder: JavabinDecoder, context: ReaderContext): Reading {
  const next = (): Value => decoder.value();
  const parts = new Map<string, Value>();
  let own = Params.EMPTY;
  let params = context.params;

  const add = (item: Value): void => {
    const [document, options] = Array.isArray(item) ? item : [item];
    if (document === null) return;
    if (!(document instanceof InputDocument)) throw decoder.error('expected a document.');
    context.emit(
      { kind: 'add', document, ...addOptions(options ? paramsOf(options).withDefaults(params) : params) },
      own,
    );
  };

  for (let left = yield* whenArrived(decoder, () => decoder.openNamedList()); left > 0; left--) {
    const name = textOf(yield* whenArrived(decoder, next));
    if (name === 'params') {
      own = paramsOf(yield* whenArrived(decoder, next));
      params = own.withDefaults(context.params);
    } else if (name !== 'docs' && name !== 'docsMap') {
      parts.set(name, yield* whenArrived(decoder, next));
    } else if (yield* whenArrived(decoder, () => decoder.skip(TAG.iterator))) {
      while (!(yield* whenArrived(decoder, () => decoder.skip(TAG.end)))) add(yield* whenArrived(decoder, next));
    } else asList(yield* whenArrived(decoder, next)).forEach(add);
  }

  // As in Solr, a request's deletes follow its documents, wherever they stand.
  for (const id of asList(parts.get('delById'))) context.emit(deleteById(textOf(id), params), own);
  for (const [id, options] of entriesOf(parts.get('delByIdMap'))) {
    context.emit(deleteById(id ?? '', paramsOf(options).withDefaults(params)), own);
  }
  for (const query of asList(parts.get('delByQ'))) {
    context.emit({ kind: 'deleteByQuery', query: textOf(query), commitWithin: commitWithinOf(params) }, own);
  }
}

export function* readJavabin(decoder: JavabinDecoder, context: ReaderContext): Reading {
  while (yield* whenArrived(decoder, () => decoder.nextMessage())) yield* readRequest(decoder, context);
}
