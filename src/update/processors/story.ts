// Feeds each document to a stream of news stories, and keeps the id of its story in a field.
import { badRequest, withPlace } from '../../base/errors.ts';
import { parseDateMath } from '../../base/dates.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { InputDocument } from '../../base/values.ts';
import { type Article, parseArticle } from '../../stories/article.ts';
import type { StoryEngine } from '../../stories/engine.ts';
import { isAtomic } from '../atomic.ts';
import { docsWithTerm, indexedTerms, latestTree, rootIdOf } from '../lookup.ts';
import type { Updater } from '../updater.ts';
import { keyOf, listOf, printedId, type ProcessorFactory, schemaOf, type Step, type UpdateRun } from './model.ts';

/** The streams that each core has open, by name. */
const engines = new WeakMap<Updater, Map<string, StoryEngine>>();

function articleOf(document: InputDocument, args: Params, run: UpdateRun): Article | undefined {
  const values = (setting: string, fallback?: string): string[] =>
    (args.has(setting) ? listOf(args, setting) : [fallback ?? '']).flatMap((name) =>
      document.values(name).flatMap((value) => (value === null ? [] : textOf(value))),
    );
  const [title, body] = [values('titleField', 'title').join(' '), values('bodyField', 'body').join('\n')];
  const vector = values('vectorField').map(Number);
  if (!title && !body && vector.length === 0) return undefined;
  const id = printedId(document, schemaOf(run));
  return withPlace(`ERROR: [doc=${id}]`, () => {
    const time = values('timeField').at(0);
    return {
      ...parseArticle({
        id,
        title,
        body,
        lang: values('langField').at(0),
        vector: vector.length > 0 ? vector : undefined,
      }),
      time: time === undefined ? run.clock.now : parseDateMath(time, run.clock).getTime(),
    };
  });
}

/** Articles that are not in this core, or no longer, are passed over. */
function moveToStory(
  id: string,
  story: string,
  field: string,
  { updater, clock }: UpdateRun,
  commitWithin?: number,
): void {
  const document = latestTree(updater, updater.keyOf(id, clock));
  if (!document || textOf(document.fields.get(field) ?? story) === story) return;
  document.fields.set(field, story);
  updater.add({ kind: 'add', document, overwrite: true, commitWithin }, clock);
}

/** Applies the merges that the index has missed: through a crash, or because they came by the REST API. */
function catchUp(engine: StoryEngine, name: string, run: UpdateRun): void {
  const searcher = run.updater.searcher();
  const { schema } = run.updater.changes.indexed;
  const field = schema.field(name);
  const moves = indexedTerms(searcher, name).flatMap((term) => {
    const docs = docsWithTerm(searcher, field, term);
    const idOf = (doc: number): string => rootIdOf(searcher, doc, schema) ?? '';
    const story = docs.length > 0 ? engine.storyOf(idOf(docs[0])) : undefined;
    return story === undefined || story === term ? [] : Array.from(docs, (doc) => [idOf(doc), story]);
  });
  for (const [id, story] of moves) moveToStory(id, story, name, run);
}

async function open(stream: string, field: string, run: UpdateRun): Promise<StoryEngine> {
  const { openStream } = await import('../../stories/streams.ts');
  const { updater } = run;
  const opened = engines.get(updater) ?? new Map<string, StoryEngine>();
  engines.set(updater, opened);
  let engine = opened.get(stream);
  if (engine) return engine;
  opened.set(stream, (engine = openStream(updater.definition.properties['solr.solr.home'], stream)));
  updater.onClose(() => opened.get(stream)?.close());
  catchUp(engine, field, run);
  return engine;
}

export const assignStory: ProcessorFactory = (args, _, { schema }) => {
  const { name: field, type } = schema.field(args.get('storyField', 'story_id'));
  if (type.kind !== 'string') throw badRequest(`storyField must be a string field, and ${field} is not.`);
  return (next, run) => (command) => {
    if (command.kind !== 'add' || isAtomic(command.document)) return next(command);
    const { document, commitWithin } = command;
    keyOf(document, run);
    const article = articleOf(document, args, run);
    if (!article) return next(command);
    const assign = (engine: StoryEngine): ReturnType<Step> => {
      const { storyId, merges } = engine.add(article);
      for (const { into, articles } of merges)
        for (const id of articles) moveToStory(id, into, field, run, commitWithin);
      document.fields.set(field, storyId);
      return next(command);
    };
    const stream = args.get('stream', run.updater.host.coreName);
    const engine = engines.get(run.updater)?.get(stream);
    return engine ? assign(engine) : open(stream, field, run).then(assign);
  };
};
