import { badRequest, messageOf, notFound, withPlace } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import { type Article, parseArticle, parseTime } from './article.ts';
import type { StoryEngine } from './engine.ts';
import { MOST_ARTICLES, MOST_ROWS, type Operation, OPERATIONS } from './operations.ts';
import { openStream, streamNames } from './streams.ts';

export interface StoryRequest {
  readonly home: string;
  readonly operation: Operation;
  /** The parameters of the path. */
  readonly path: Readonly<Record<string, string>>;
  readonly query: ReadonlyMap<string, readonly string[]>;
  readonly body?: Uint8Array;
}

const MOST_OPEN_STREAMS = 8;

function parseArticles(body: Uint8Array | undefined): Article[] {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch (error) {
    throw badRequest(`The body must be an article or a list of articles, as JSON in UTF-8: ${messageOf(error)}`);
  }
  const items: unknown[] = Array.isArray(json) ? json : [json];
  if (items.length > MOST_ARTICLES) throw badRequest(`Send at most ${MOST_ARTICLES} articles in one request.`);
  return items.map((item, i) => withPlace(`Article ${i + 1}`, () => parseArticle(item)));
}

function count(params: Params, name: string, most = Infinity): number | undefined {
  const value = params.int(name);
  if (value === undefined || (value >= 0 && value <= most)) return value;
  throw badRequest(`Parameter ${name} must be ${value < 0 ? 'at least 0' : `at most ${most}`}, but is ${value}.`);
}

function checkedParams({ operation, query }: StoryRequest): Params {
  const known: readonly string[] = OPERATIONS[operation].query;
  for (const name of query.keys()) {
    if (!known.includes(name)) throw badRequest(`There is no parameter "${name}" here.${didYouMean(name, known)}`);
  }
  return new Params(query);
}

/** Answers the REST API's operations, keeping the streams that were used last open. */
export class StoryService {
  readonly #engines = new Map<string, StoryEngine>();

  answer(request: StoryRequest): object {
    const { home, operation, path } = request;
    const params = checkedParams(request);
    const page = { start: count(params, 'start'), rows: count(params, 'rows', MOST_ROWS) };
    const engine = (): StoryEngine => this.#engine(request);
    const missing = (kind: string): never => {
      throw notFound(`The stream "${path.stream}" has no ${kind} "${path.id}".`);
    };
    switch (operation) {
      case 'listStreams':
        return { streams: streamNames(home) };
      case 'getStatus':
        return engine().status();
      case 'addArticles': {
        const articles = parseArticles(request.body);
        return { assignments: engine().addAll(articles) };
      }
      case 'getArticle':
        return { id: path.id, storyId: engine().storyOf(path.id) ?? missing('article') };
      case 'listStories': {
        const sort = params.get('sort', 'newest');
        if (sort !== 'newest' && sort !== 'size') throw badRequest('Parameter sort must be "newest" or "size".');
        const [from, to] = ['from', 'to'].map((name) => parseTime(name, params.get(name)));
        return engine().list({ ...page, sort, from, to, minSize: count(params, 'minSize') });
      }
      case 'getStory':
        return engine().get(path.id, page) ?? missing('story');
      case 'nearStories':
        return { stories: engine().near(path.id, page.rows) ?? missing('story') };
    }
  }

  close(): void {
    for (const engine of this.#engines.values()) engine.close();
    this.#engines.clear();
  }

  #engine({ home, operation, path: { stream } }: StoryRequest): StoryEngine {
    let engine = this.#engines.get(stream);
    if (!engine && operation !== 'addArticles' && !streamNames(home).includes(stream)) {
      throw notFound(
        `There is no stream "${stream}". Adding articles makes one.${didYouMean(stream, streamNames(home))}`,
      );
    }
    engine ??= openStream(home, stream);
    this.#engines.delete(stream);
    this.#engines.set(stream, engine);
    if (this.#engines.size > MOST_OPEN_STREAMS) {
      const [[name, idle]] = this.#engines;
      idle.close();
      this.#engines.delete(name);
    }
    return engine;
  }
}
