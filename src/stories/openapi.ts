import { VERSION } from '../base/package.ts';
import { API_ROOT, MOST_ARTICLES, MOST_ROWS, type Operation, OPERATIONS } from './operations.ts';

const typed =
  (type: string) =>
  (description?: string, more: object = {}): object => ({ type, description, ...more });
const [text, integer, number, boolean] = ['string', 'integer', 'number', 'boolean'].map(typed);
const time = (description?: string): object => text(description, { format: 'date-time' });
const list = (items: object, description?: string): object => ({ type: 'array', items, description });
const named = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: object): object => ({ 'application/json': { schema } });

function record(properties: Record<string, object>, required = Object.keys(properties)): object {
  return { type: 'object', properties, required };
}

const SCHEMAS = {
  Article: record(
    {
      id: text('An id that the stream has seen before changes nothing.'),
      timestamp: time('When it was published. The default is now.'),
      lang: text('A language code. The default is a guess at the script.'),
      title: text('A title, a body or a vector is required.'),
      body: text(),
      vector: list(number(), 'An embedding, from one encoder for the whole stream.'),
    },
    ['id'],
  ),
  Assignment: record({
    id: text(),
    storyId: text("The article's story at the end of the request."),
    repeated: boolean(),
    merges: list(
      record({ from: text(), into: text(), articles: list(text(), 'The articles that moved.') }),
      'The merges that the article caused, in order.',
    ),
  }),
  Story: record({
    id: text(),
    label: text('The most typical of its recent titles.'),
    keywords: list(text()),
    size: integer(),
    oldest: time(),
    newest: time(),
    languages: { type: 'object', additionalProperties: integer() },
    archived: boolean('An archived story takes no more articles.'),
    timeline: list(record({ day: text('In UTC.', { format: 'date' }), articles: integer() })),
  }),
  Error: record({ error: record({ code: integer(), message: text() }) }),
};

const storyWith = (properties: Record<string, object>): object => ({ allOf: [named('Story'), record(properties)] });

const ANSWERS: Record<Operation, object> = {
  listStreams: record({ streams: list(text()) }),
  getStatus: record({
    articles: integer(),
    stories: integer(),
    activeStories: integer(),
    merges: integer(),
    newest: { ...time('The time of the newest article.'), nullable: true },
  }),
  addArticles: record({ assignments: list(named('Assignment')) }),
  getArticle: record({ id: text(), storyId: text() }),
  listStories: record({ total: integer(), stories: list(named('Story')) }),
  getStory: storyWith({ articles: list(record({ id: text(), timestamp: time(), lang: text(), title: text() })) }),
  nearStories: record({ stories: list(storyWith({ score: number("The ranking model's score.") })) }),
};

const PARAMETERS = {
  sort: text('Newest or largest first.', { enum: ['newest', 'size'], default: 'newest' }),
  minSize: integer('Only stories with at least this many articles.', { minimum: 0, default: 1 }),
  from: time('Only stories that ran until this time or later.'),
  to: time('Only stories that had begun by this time.'),
  start: integer('How many to skip.', { minimum: 0, default: 0 }),
  rows: integer('How many to return.', { minimum: 0, maximum: MOST_ROWS, default: 20 }),
};

function describe(operationId: Operation): object {
  const { method, path, query, summary } = OPERATIONS[operationId];
  const articles = { oneOf: [named('Article'), { ...list(named('Article')), maxItems: MOST_ARTICLES }] };
  return {
    operationId,
    summary,
    parameters: [
      ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({ name, in: 'path', required: true, schema: text() })),
      ...query.map((name) => ({ name, in: 'query', schema: PARAMETERS[name] })),
    ],
    requestBody: method === 'post' ? { required: true, content: json(articles) } : undefined,
    responses: {
      200: { description: 'Done.', content: json(ANSWERS[operationId]) },
      default: { description: 'Refused; nothing was changed.', content: json(named('Error')) },
    },
  };
}

export function openApiDocument(): object {
  const operations = Object.keys(OPERATIONS) as Operation[];
  return {
    openapi: '3.0.3',
    info: {
      title: 'Sundog stories',
      description: 'Groups news articles into stories as they arrive.',
      version: VERSION,
    },
    servers: [{ url: API_ROOT }],
    paths: Object.fromEntries(operations.map((id) => [OPERATIONS[id].path, { [OPERATIONS[id].method]: describe(id) }])),
    components: { schemas: SCHEMAS },
  };
}
