// A facet's `domain`: the documents that it counts instead of those of its bucket.
import { withPlace } from '../../base/errors.ts';
import { parseBoolean } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList } from '../../base/values.ts';
import type { SchemaField } from '../../schema/model.ts';
import { DocSet } from '../../search/doc-set.ts';
import { snapshotColumn } from '../../search/ordinals.ts';
import { ColumnSetQuery } from '../../search/queries/column-queries.ts';
import type { Counting } from '../facets/counting.ts';
import { type Docs, docsOf, within, withoutValue } from '../facets/docs.ts';
import { shownValue } from '../facets/fields.ts';
import { tallyOf } from '../facets/tally.ts';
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

/** Leads to the documents whose `to` has a value that `from` has in the given ones. */
function link({ searcher, clock }: Counting, from: SchemaField, to: SchemaField): (docs: Docs) => DocSet {
  const column = snapshotColumn(searcher, from);
  return (docs) => {
    const keys = Array.from(tallyOf(column, docs).ordinals, (ordinal) => {
      const key = column.dictionary.key(ordinal);
      if (from.type.kind === to.type.kind) return key;
      return to.type.toKey(to.type.parse(textOf(shownValue(from, key)), clock));
    });
    return searcher.docSet(new ColumnSetQuery(to, keys));
  };
}

function join(counting: Counting, domain: Options): Change | undefined {
  const options = domain.object('join');
  if (!options) return undefined;
  const unknown = [...options.entries.keys()].find((name) => !['from', 'to', 'method'].includes(name));
  if (unknown !== undefined) throw options.error(`a join takes "from", "to" and "method", not "${unknown}".`);
  const follow = link(
    counting,
    counting.schema.field(options.required('from')),
    counting.schema.field(options.required('to')),
  );
  return (docs) => docsOf(follow(docs));
}

function graph(counting: Counting, domain: Options): Change | undefined {
  const options = domain.object('graph');
  if (!options) return undefined;
  const { schema, searcher } = counting;
  // These are the graph parser's local parameters, so they may be strings.
  const flag = (name: string, fallback: boolean): boolean =>
    parseBoolean(textOf(options.get(name) ?? fallback)) ?? options.boolean(name);
  const maxDepth = Number(options.text('maxDepth') ?? -1);
  if (!Number.isInteger(maxDepth)) throw options.error('"maxDepth" must be a whole number.');
  const [returnsRoots, returnsOnlyLeaves] = [flag('returnRoot', true), flag('returnOnlyLeaf', false)];
  const edges = schema.field(options.required('to'));
  const follow = link(counting, edges, schema.field(options.required('from')));
  const passable = matchingAll(counting, options, 'traversalFilter') ?? searcher.allDocs();
  return (docs) => {
    const roots = DocSet.of(searcher.leaves, docs);
    let reached = roots;
    for (let depth = 0, frontier = roots; frontier.size > 0 && depth !== maxDepth; depth++) {
      frontier = follow(docsOf(frontier)).intersect(passable).without(reached);
      reached = reached.union(frontier);
    }
    const found = docsOf(returnsRoots ? reached : reached.without(roots));
    return returnsOnlyLeaves ? withoutValue(snapshotColumn(searcher, edges), found) : found;
  };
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
