// Reads a running Solr core over HTTP. It sends nothing that changes the core.
import { basicAuth } from '../../base/basic-auth.ts';
import { messageOf } from '../../base/errors.ts';
import { resourceName } from '../../config/config-directory.ts';

type Query = Readonly<Record<string, string>>;

/** Numbers are kept as their text, since a long does not fit a double. */
export interface SolrDocument {
  readonly [field: string]: SolrValue | SolrValue[];
}
export type SolrValue = string | boolean | SolrDocument;

interface Page {
  readonly response: { readonly numFound: string; readonly docs: SolrDocument[] };
  readonly nextCursorMark?: string;
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** These undo what a handler's defaults may add. */
const PLAIN_SEARCH: Query = {
  ...Object.fromEntries(['facet', 'hl', 'spellcheck', 'group', 'mlt', 'stats'].map((name) => [name, 'false'])),
  q: '*:*',
  defType: 'lucene',
  fq: '*:*',
};

export class SolrSource {
  readonly url: string;
  readonly name: string;

  constructor(
    url: string,
    private readonly credentials: string | undefined,
  ) {
    this.url = url.replace('/#/', '/').replace(/\/+$/, '');
    if (!/^https?:\/\/[^/]+\/.+/.test(this.url))
      throw new Error("Give a core's URL, such as http://127.0.0.1:8983/solr/books.");
    this.name = this.url.slice(this.url.lastIndexOf('/') + 1);
  }

  async #bytes(path: string, query: Query): Promise<Buffer> {
    const url = new URL(`${this.url}/${path}`);
    const headers = basicAuth(this.credentials);
    const reply = await fetch(`${url}?${new URLSearchParams(query)}`, { headers }).catch((error: Error) => {
      throw new Error(`No answer from ${url.origin} (${messageOf(error.cause ?? error)}). Is Solr running?`);
    });
    const bytes = Buffer.from(await reply.arrayBuffer());
    if (reply.ok) return bytes;
    const reason = reply.status === 401 ? 'give --credentials' : /"msg":\s*"(.*)"/.exec(bytes.toString())?.[1];
    throw new Error(`${url} answered with status ${reply.status}${reason ? `: ${reason}` : '.'}`);
  }

  async #json<T>(path: string, query: Query): Promise<T> {
    const text = (await this.#bytes(path, { ...query, wt: 'json', 'json.nl': 'map', indent: 'false' })).toString();
    return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"${token}"`))) as T;
  }

  /** Every file that Solr shows of the config directory. */
  async *configFiles(directory = ''): AsyncGenerator<[name: string, bytes: Buffer]> {
    type Listing = { files: Record<string, { directory?: boolean }> };
    const { files } = await this.#json<Listing>('admin/file', directory ? { file: directory } : {});
    for (const [entry, facts] of Object.entries(files)) {
      const file = resourceName(directory ? `${directory}/${entry}` : entry);
      if (facts.directory) yield* this.configFiles(file);
      else yield [file, await this.#bytes('admin/file', { file })];
    }
  }

  /** The names of the config and schema files, for core.properties, where they are not the usual ones. */
  async fileNames(): Promise<Record<string, string>> {
    type Status = { status: Record<string, { config?: string; schema?: string } | undefined> };
    const answer = this.#json<Status>('../admin/cores', { action: 'STATUS', core: this.name, indexInfo: 'false' });
    const { config, schema } = (await answer.catch(() => undefined))?.status[this.name] ?? {};
    return {
      ...(config && config !== 'solrconfig.xml' && { config }),
      ...(schema && !/^(managed-schema(\.xml)?|schema\.xml)$/.test(schema) && { schema }),
    };
  }

  /** The fields that occur in the index. */
  async fieldNames(): Promise<string[]> {
    return Object.keys((await this.#json<{ fields?: object }>('admin/luke', { numTerms: '0' })).fields ?? {});
  }

  /** As the index has it, whatever filters `/select` appends. */
  async documentCount(): Promise<number> {
    const answer = await this.#json<{ index: { numDocs: string } }>('admin/luke', { show: 'index', numTerms: '0' });
    return Number(answer.index.numDocs);
  }

  /** Whether two documents have the same value in this field. */
  async hasSharedValue(field: string): Promise<boolean> {
    const facet = {
      facet: 'true',
      'facet.field': field,
      'facet.mincount': '2',
      'facet.limit': '1',
      'facet.method': 'enum',
    };
    type Facets = { facet_counts: { facet_fields: Record<string, object> } };
    const answer = await this.#json<Facets>('select', { ...PLAIN_SEARCH, rows: '0', ...facet });
    return Object.keys(answer.facet_counts.facet_fields[field]).length > 0;
  }

  /** By cursor where there is a unique key, and otherwise by offset. */
  async *pages(query: Query, key: string | undefined): AsyncGenerator<SolrDocument[]> {
    for (let cursorMark = '*', start = 0; ;) {
      const place: Query = key ? { sort: `${key} asc`, cursorMark } : { sort: '_docid_ asc', start: String(start) };
      const { response, nextCursorMark = '' } = await this.#json<Page>('select', {
        ...PLAIN_SEARCH,
        ...query,
        ...place,
      });
      if (response.docs.length === 0) return;
      yield response.docs;
      start += response.docs.length;
      cursorMark = nextCursorMark;
    }
  }
}
