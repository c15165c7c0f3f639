// `[child]` puts a document's descendants back inside it.
import { badRequest } from '../../base/errors.ts';
import { asList, type ResultDocument } from '../../base/values.ts';
import type { QueryContext } from '../../query/model.ts';
import { parseQuery } from '../../query/parse-query.ts';
import type { SchemaField } from '../../schema/model.ts';
import { columnOf, type Leaf } from '../../search/leaf.ts';
import { blockMarks, firstChild } from '../../search/queries/block-join-queries.ts';
import type { Query } from '../../search/query.ts';
import type { Searcher } from '../../search/searcher.ts';
import { NEST_PATH_FIELD } from '../../update/blocks.ts';
import { ROOT_FIELD } from '../../update/prepare-document.ts';
import type { TransformerFactory } from './pseudo-field.ts';
import { hasBit } from '../../index/bitset.ts';

const ANONYMOUS = '_childDocuments_';

interface Descendant {
  readonly doc: number;
  /** Such as `/reviews#0/replies#1`; '' where the schema keeps no paths. */
  readonly path: string;
}

const parentPathOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** Turns `/reviews/replies/name:x` into a query on both the path and the field. */
function withPathClause(text: string): string {
  const [, path, rest] = /^([\p{L}\p{N}_./-]+)\/([^/:]+:.*)$/su.exec(text) ?? [];
  if (path === undefined) return text;
  return `+${NEST_PATH_FIELD}:${path.startsWith('/') ? '' : '*\\/'}${path.replace(/[/-]/g, '\\$&')} +(${rest})`;
}

/** Gives the first document of the block that a document lies in. */
function blockStarts(
  searcher: Searcher,
  { schema }: QueryContext,
  parents: Query | undefined,
): (leaf: Leaf, doc: number) => number {
  if (parents) {
    const marksIn = blockMarks(searcher, parents);
    return (leaf, doc) => firstChild(marksIn(leaf), doc);
  }
  const rootField = schema.fields.get(ROOT_FIELD);
  const hasPaths = schema.fields.has(NEST_PATH_FIELD);
  return (leaf, doc) => {
    const roots = rootField && columnOf(leaf, rootField);
    const root = roots?.first(doc) ?? -1;
    // Without paths, nothing tells a child's descendants from its siblings: only a block's last document has any.
    if (!hasPaths && doc + 1 < leaf.maxDoc && roots?.first(doc + 1) === root) return doc;
    let start = doc;
    while (root >= 0 && start > 0 && roots?.first(start - 1) === root) start--;
    return start;
  };
}

/** The live documents below `doc`, each after its own descendants. */
function* descendantsOf(
  leaf: Leaf,
  start: number,
  doc: number,
  pathField: SchemaField | undefined,
): Generator<Descendant> {
  const paths = pathField && columnOf(leaf, pathField);
  const pathOf = (one: number): string => String(paths?.keys(one)[0] ?? '');
  const own = pathOf(doc);
  for (let child = start; child < doc; child++) {
    if (leaf.deleted && hasBit(leaf.deleted, child)) continue;
    const path = pathOf(child);
    if (own === '' || path.startsWith(`${own}/`)) yield { doc: child, path: path.slice(own.length) };
  }
}

function adopt(parent: ResultDocument, child: ResultDocument, path: string, wants: (label: string) => boolean): void {
  const step = path.slice(path.lastIndexOf('/') + 1);
  const label = step.replace(/#\d*$/, '');
  if (label === '' || label === ANONYMOUS) (parent.children ??= []).push(child);
  else if (wants(label)) {
    const siblings = parent.fields.get(label);
    if (Array.isArray(siblings)) siblings.push(child);
    else parent.fields.set(label, step.endsWith('#') && siblings === undefined ? child : [...asList(siblings), child]);
  }
}

export const childTransformer: TransformerFactory = (_key, args, context, site) => {
  const { schema } = context;
  const pathField = schema.fields.get(NEST_PATH_FIELD);
  if (!schema.uniqueKey) throw badRequest('[child] needs a schema with a uniqueKey.');
  if (pathField && args.has('parentFilter')) {
    throw badRequest(`[child] takes no parentFilter when the schema has ${NEST_PATH_FIELD}. Leave it out.`);
  }
  const fields = site.childFields(args.getAll('fl'));
  if (!fields) return { bind: () => () => undefined };
  const parents = parseQuery(args.get('parentFilter'), context).query;
  const filterText = args.get('childFilter', '');
  const filter = parseQuery(pathField ? withPathClause(filterText) : filterText, context, { isFilter: true }).query;
  const limit = args.int('limit', -1);
  return {
    bind(scope) {
      const { searcher } = scope;
      if (parents && searcher.cachedDocSet(parents).size === 0)
        throw badRequest(
          `The parentFilter of [child], ${args.get('parentFilter')}, matches no document. It must match all parents.`,
        );
      const startOf = blockStarts(searcher, context, parents);
      const allowed = filter && searcher.cachedDocSet(filter);
      return (document, hit) => {
        const leaf = searcher.leafOf(hit.doc);
        const doc = hit.doc - leaf.base;
        const shown: Descendant[] = [];
        const ancestors = new Set<string>();
        for (const one of descendantsOf(leaf, startOf(leaf, doc), doc, pathField)) {
          const isWanted = (limit < 0 || shown.length < limit) && (!allowed || allowed.has(leaf, one.doc));
          if (!isWanted && (one.path === '' || !ancestors.has(one.path))) continue;
          shown.push(one);
          ancestors.add(parentPathOf(one.path));
        }
        const documents = fields.documents(
          shown.map((one) => ({ doc: leaf.base + one.doc, score: 0 })),
          scope,
        );
        // As in Solr, a labelled child shows only what the outer `fl` lists too.
        for (const child of pathField ? documents : []) {
          for (const name of child.fields.keys()) if (!site.wants(name)) child.fields.delete(name);
        }
        const byPath = new Map(shown.map(({ path }, i) => [path, documents[i]])).set('', document);
        shown.forEach(({ path }, i) => {
          // The children of a deleted child have no place.
          const parent = byPath.get(parentPathOf(path));
          if (parent) adopt(parent, documents[i], path, site.wants);
        });
      };
    },
  };
};
