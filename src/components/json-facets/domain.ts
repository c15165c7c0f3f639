// A facet's `domain`: the documents that it counts instead of those of its bucket.
import { withPlace } from '../../base/errors.ts';
import { parseBoolean } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList } from '../../base/values.ts';
import { DocSet } from '../../search/doc-set.ts';
import { DocSetQuery } from '../../search/queries/fixed-queries.ts';
import { followLink, GraphQuery } from '../../search/queries/join-queries.ts';
import type { Counting } from '../facets/counting.ts';
import { type Docs, docsOf, within } from '../facets/docs.ts';
import { childrenOf, parentsOf } from './blocks.ts';
import { type Bucket, selectAlongPath } from './model.ts';
import { Options } from './options.ts';

export interface Domain {
  /** Whether an empty bucket can have documents in it. */
  readonly canWiden: boolean;
  docs(bucket: Bucket): Docs;
}

type Change = (docs: Docs) => Docs;

/** What all the option's queries match. Each is a string, or `{ param: NAME }` for the values of a parameter. */
function matchingAll(counting: Counting, options: Options, name: string): DocSet | undefined {
  const texts = asList(options.get(name)).flatMap((query) => {
    if (typeof query === 'string') return [query];
    const param = query instanceof Map && query.size === 1 ? query.get('param') : undefined;
    if (typeof param === 'string') return counting.search.params.getAll(param);
    throw options.error(`"${name}" takes queries, as strings or as { param: NAME }, not ${textOf(query)}.`);
  });
  if (texts.some((text) => text.trim() === '')) throw options.error(`a query in "${name}" is empty.`);
  const sets = texts.map((text) => withPlace(`${options.path}/${name}`, () => counting.matching(text)));
  return sets.length > 0 ? sets.reduce((all, set) => all.intersect(set)) : undefined;
}

function join(counting: Counting, domain: Options): Change | undefined {
  const options = domain.object('join');
  if (!options) return undefined;
  const unknown = [...options.entries.keys()].find((name) => !['from', 'to', 'method'].includes(name));
  if (unknown !== undefined) throw options.error(`a join takes "from", "to" and "method", not "${unknown}".`);
  const { schema, searcher, clock } = counting;
  const link = { from: schema.field(options.required('from')), to: schema.field(options.required('to')), clock };
  return (docs) => docsOf(followLink(searcher, link, new DocSetQuery(DocSet.of(searcher.leaves, docs))));
}

function graph(counting: Counting, domain: Options): Change | undefined {
  const options = domain.object('graph');
  if (!options) return undefined;
  const { schema, searcher, clock } = counting;
  // These are the graph parser's local parameters, so they may be strings.
  const flag = (name: string, fallback: boolean): boolean =>
    parseBoolean(textOf(options.get(name) ?? fallback)) ?? options.boolean(name);
  const maxDepth = Number(options.text('maxDepth') ?? -1);
  if (!Number.isInteger(maxDepth)) throw options.error('"maxDepth" must be a whole number.');
  const passable = matchingAll(counting, options, 'traversalFilter');
  const traversal = {
    link: { from: schema.field(options.required('to')), to: schema.field(options.required('from')), clock },
    filter: passable && new DocSetQuery(passable),
    maxDepth,
    returnsRoots: flag('returnRoot', true),
    returnsOnlyLeaves: flag('returnOnlyLeaf', false),
  };
  return (docs) =>
    docsOf(searcher.docSet(new GraphQuery(new DocSetQuery(DocSet.of(searcher.leaves, docs)), traversal)));
}

function block(counting: Counting, domain: Options): Change | undefined {
  const [toParents, toChildren] = ['blockParent', 'blockChildren'].map((name) => matchingAll(counting, domain, name));
  const parentSet = toParents ?? toChildren;
  if (!parentSet) return undefined;
  const parents = docsOf(parentSet);
  return (docs) =>
    toParents ? parentsOf(docs, parents) : within(childrenOf(docs, parents), counting.searcher.allDocs());
}

function filter(counting: Counting, domain: Options): Change | undefined {
  const allowed = matchingAll(counting, domain, 'filter');
  return allowed && ((docs) => within(docs, allowed));
}

/** In the order in which Solr applies them. */
const CHANGES: readonly ((counting: Counting, domain: Options) => Change | undefined)[] = [join, graph, block, filter];

function startingDomain(counting: Counting, domain: Options, tags: readonly string[]): Domain {
  if (domain.get('query') !== undefined) {
    if (tags.length > 0) throw domain.error('"query" replaces the whole domain, so it cannot go with "excludeTags".');
    const matching = matchingAll(counting, domain, 'query');
    if (!matching) throw domain.error('"query" must give at least one query.');
    const docs = docsOf(matching);
    return { canWiden: true, docs: () => docs };
  }
  const { main, filters } = counting.search;
  if (![main, ...filters].some((query) => query.tags.some((tag) => tags.includes(tag)))) {
    return { canWiden: tags.length > 0, docs: (bucket) => bucket.docs };
  }
  return { canWiden: true, docs: (bucket) => selectAlongPath(bucket, counting.docs(tags)) };
}

export function parseDomain(counting: Counting, facet: Options): Domain {
  const domain = facet.object('domain') ?? new Options(new Map(), facet.path);
  // Before there were domains, excludeTags was an option of the facet.
  const start = startingDomain(counting, domain, [...domain.strings('excludeTags'), ...facet.strings('excludeTags')]);
  const changes = CHANGES.flatMap((parse) => parse(counting, domain) ?? []);
  return {
    canWiden: start.canWiden,
    docs: (bucket) => changes.reduce((docs, change) => change(docs), start.docs(bucket)),
  };
}
