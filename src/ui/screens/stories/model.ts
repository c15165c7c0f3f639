import { getJson, type Query } from '../../api.ts';

export interface Story {
  readonly id: string;
  readonly label: string;
  readonly keywords: readonly string[];
  readonly size: number;
  readonly oldest: string;
  readonly newest: string;
  readonly languages: Readonly<Record<string, number>>;
  readonly archived: boolean;
  readonly timeline: readonly { readonly day: string; readonly articles: number }[];
}

/** Reads from the API of stories. `path` follows /stories/streams. */
export const readStreams = <T>(path: readonly string[], query: Query, signal: AbortSignal): Promise<T> =>
  getJson(['/stories/streams', ...path.map(encodeURIComponent)].join('/'), query, { signal });

/** Stories count their articles by the day in UTC. */
export const formatDay = (time: string | number): string =>
  new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
