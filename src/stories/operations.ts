// The REST API's operations. The routes, the check of parameters and the OpenAPI document all come from this table.
export const API_ROOT = '/stories';
export const MOST_ARTICLES = 10_000;
export const MOST_ROWS = 1000;

export const OPERATIONS = {
  listStreams: { method: 'get', path: '/streams', query: [], summary: 'List the streams' },
  getStatus: { method: 'get', path: '/streams/{stream}', query: [], summary: "Count a stream's articles and stories" },
  addArticles: {
    method: 'post',
    path: '/streams/{stream}/articles',
    query: [],
    summary: 'Add articles in order, all or none, making the stream if it is new',
  },
  getArticle: { method: 'get', path: '/streams/{stream}/articles/{id}', query: [], summary: "Get an article's story" },
  listStories: {
    method: 'get',
    path: '/streams/{stream}/stories',
    query: ['sort', 'minSize', 'from', 'to', 'start', 'rows'],
    summary: 'List stories',
  },
  getStory: {
    method: 'get',
    path: '/streams/{stream}/stories/{id}',
    query: ['start', 'rows'],
    summary: 'Get a story, or the one that absorbed it, with a page of its articles',
  },
  nearStories: {
    method: 'get',
    path: '/streams/{stream}/stories/{id}/near',
    query: ['rows'],
    summary: 'Find the active stories that are most like one',
  },
} as const;

export type Operation = keyof typeof OPERATIONS;
