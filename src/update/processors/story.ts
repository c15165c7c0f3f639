// Feeds each document to a stream of news stories, and keeps the id of its story in a field.
import { badRequest, withPlace } from '../../base/errors.ts';
import { parseDateMath } from '../../base/dates.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { InputDocument } from '../../base/values.ts';
import type { DocumentEmbedder } from '../../mining/embeddings/document-embedder.ts';
import type { Schema } from '../../schema/model.ts';
import { type Article, parseArticle } from '../../stories/article.ts';
import type { StoryEngine } from '../../stories/engine.ts';
import { isAtomic } from '../atomic.ts';
import { docsWithTerm, indexedTerms, latestTree, rootIdOf } from '../lookup.ts';
import type { Updater } from '../updater.ts';
import { keyOf, listOf, printedId, type ProcessorFactory, schemaOf, type Step, type UpdateRun } from './model.ts';

interface Tools {
  readonly engine: StoryEngine;
  readonly embedder?: DocumentEmbedder;
}

/** The streams that each core has open, by name. */
const engines = new WeakMap<Updater, Map<string, StoryEngine>>();
const embedders = new WeakMap<Updater, DocumentEmbedder | undefined>();

const textsOf = (document: InputDocument, field: string): string[] =>
  document.values(field).flatMap((value) => (value === null ? [] : textOf(value)));

/** The stream that a declaration of this processor feeds in a core. */
export const streamOf = (args: Params, core: string): string => args.get('stream', core);

function articleOf(document: InputDocument, args: Params, run: UpdateRun): Article | undefined {
  const values = (setting: string, fallback?: string): string[] =>
    (args.has(setting) ? listOf(args, setting) : [fallback ?? '']).flatMap((name) => textsOf(document, name));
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

/** Applies the merges that the index has missed: through a crash, or because another writer's articles caused them. */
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
  if (!engine) {
    opened.set(stream, (engine = openStream(updater.definition.properties['solr.solr.home'], stream)));
    updater.onClose(() => opened.get(stream)?.close());
  }
  if (engine.isBehind) catchUp(engine, field, run);
  return engine;
}

async function latestEmbedder({ updater }: UpdateRun): Promise<DocumentEmbedder | undefined> {
  const { DocumentEmbedder } = await import('../../mining/embeddings/document-embedder.ts');
  embedders.set(updater, DocumentEmbedder.latest(updater.definition.dataDir, embedders.get(updater)));
  return embedders.get(updater);
}

/** A field that was learned from may get its text by a copyField, which has not been applied yet. */
function withLearnedVector(
  article: Article,
  document: InputDocument,
  embedder: DocumentEmbedder,
  schema: Schema,
): Article {
  const sourcesOf = (field: string): string[] =>
    [...document.fields.keys()].filter(
      (name) => name === field || schema.copyTargets(name).some((target) => target.field.name === field),
    );
  const vector = embedder.embed((field) => sourcesOf(field).flatMap((name) => textsOf(document, name)));
  return { ...article, vector, learning: embedder.id };
}

export const assignStory: ProcessorFactory = (args, _, { schema }) => {
  const { name: field, type } = schema.field(args.get('storyField', 'story_id'));
  if (type.kind !== 'string') throw badRequest(`storyField must be a string field, and ${field} is not.`);
  const usesLearned = args.bool('learnedVectors', true) && !args.has('vectorField');
  return (next, run) => {
    const stream = streamOf(args, run.updater.host.coreName);
    // Found by the request's first article, so that a new learning counts from the next request on.
    let tools: Tools | undefined;
    const findTools = async (): Promise<Tools> =>
      (tools = {
        embedder: usesLearned ? await latestEmbedder(run) : undefined,
        engine: await open(stream, field, run),
      });
    return (command) => {
      if (command.kind !== 'add' || isAtomic(command.document)) return next(command);
      const { document, commitWithin } = command;
      keyOf(document, run);
      const article = articleOf(document, args, run);
      if (!article) return next(command);
      const assign = ({ engine, embedder }: Tools): ReturnType<Step> => {
        const { storyId, merges } = engine.add(
          embedder ? withLearnedVector(article, document, embedder, schemaOf(run)) : article,
        );
        for (const { into, articles } of merges)
          for (const id of articles) moveToStory(id, into, field, run, commitWithin);
        document.fields.set(field, storyId);
        return next(command);
      };
      return tools ? assign(tools) : findTools().then(assign);
    };
  };
};
