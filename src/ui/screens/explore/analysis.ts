// Talks to the analysis API, and knows the request that the Explore screen shows.
import { getJson, send, urlOf } from '../../api.ts';

interface Label {
  readonly label: string;
  readonly weight: number;
}

export interface Task {
  readonly name: string;
  readonly status: string;
  readonly progress?: number;
}

/** The result of `overviewRequest`. Members, contents and points are joined by position. */
export interface Overview {
  readonly stats: { readonly count: number; readonly matches: { readonly value: number } };
  readonly labels: { readonly labels: readonly Label[] };
  readonly clusters: { readonly clusters: readonly { readonly members: readonly { readonly index: number }[] }[] };
  readonly names: { readonly clusters: readonly { readonly labels: readonly Label[] }[] };
  readonly map: { readonly points: readonly { readonly x?: number; readonly y?: number }[] };
  readonly content: {
    readonly documents: readonly { readonly fields: Record<string, { readonly values: string[] }> }[];
  };
}

const MOST_DOCUMENTS = 2000;
const POLL_MS = 400;

export function overviewRequest(query: string): object {
  const words = { type: 'query:reference', use: 'query' };
  const exclude = [{ type: 'dictionary:all' }, { type: 'dictionary:queryTerms', query: words }];
  const labelFilters = {
    auto: { type: 'labelFilter:autoStopLabels' },
    words: { type: 'labelFilter:dictionary', exclude },
  };
  return {
    components: {
      query: { type: 'query:string', query: query || '*:*' },
      labelFilter: { type: 'labelFilter:composite', labelFilters },
    },
    stages: {
      documents: { type: 'documents:sample', limit: MOST_DOCUMENTS },
      stats: { type: 'stats:documents' },
      labels: { type: 'labels:fromDocuments', maxLabels: { type: 'labelCount:fixed', value: 40 } },
      similarities: { type: 'matrix:knnVectorsSimilarity', vectors: { type: 'vectors:precomputedDocumentEmbeddings' } },
      clusters: { type: 'clusters:cd' },
      names: {
        type: 'labelClusters:documentClusterLabels',
        labelListFilter: { type: 'labelListFilter:truncatedPhrases' },
      },
      map: { type: 'embedding2d:lv' },
      content: {
        type: 'documentContent',
        fields: {
          type: 'contentFields:text',
          config: { maxValues: 1, maxValueLength: 160, highlighting: { enabled: false } },
        },
      },
    },
    output: { stages: ['stats', 'labels', 'clusters', 'names', 'map', 'content'] },
  };
}

/** Leaving the page or starting another stops the work, since the server then has nobody to answer. */
export function analyze<T>(core: string, body: string | object, signal?: AbortSignal): Promise<{ result: T }> {
  return getJson('/api/v2/analysis', { core, async: false }, { body, signal });
}

export async function learn(core: string, onTasks: (tasks: readonly Task[]) => void): Promise<void> {
  let path = '';
  await send(urlOf('/api/v2/learn', { core }), { body: {}, onLocation: ({ pathname }) => (path = pathname) });
  for (;;) {
    const { result, status } = await getJson<{ result?: object; status: { tasks: Task[] } }>(`${path}/result`, {
      timeoutMs: POLL_MS,
    });
    if (result) return;
    onTasks(status.tasks);
  }
}
