// Nested documents are indexed as one block of flat documents: children first, and the root last.
import { badRequest } from '../base/errors.ts';
import { asList, InputDocument, type Value } from '../base/values.ts';
import type { Schema } from '../schema/model.ts';
import { ROOT_FIELD } from './prepare-document.ts';

export const NEST_PATH_FIELD = '_nest_path_';
export const NEST_PARENT_FIELD = '_nest_parent_';

const ANONYMOUS = '_childDocuments_';
const UNLABELLED = /^(\/_childDocuments_#\d+)+$/;

export const isDocument = (value: Value): value is InputDocument => value instanceof InputDocument;
export const holdsChildren = (value: Value): boolean =>
  Array.isArray(value) ? value.some(isDocument) : isDocument(value);

function hasChildren(document: InputDocument): boolean {
  for (const value of document.fields.values()) if (typeof value === 'object' && holdsChildren(value)) return true;
  return (document.children?.length ?? 0) > 0;
}

/** The block of a document, with `_root_`, `_nest_path_` and `_nest_parent_` set where the schema has them. */
export function flatten(root: InputDocument, schema: Schema): InputDocument[] {
  const idField = schema.uniqueKey?.name;
  const rootId = idField === undefined ? undefined : root.values(idField).at(0);
  const hasRoots = schema.fields.has(ROOT_FIELD) && rootId !== undefined;
  if (!hasChildren(root)) {
    if (hasRoots) root.fields.set(ROOT_FIELD, rootId);
    return [root];
  }
  if (!hasRoots || idField === undefined) {
    throw badRequest(
      `Unable to index docs with children: they need a unique key and a ${ROOT_FIELD} field of its type.`,
    );
  }
  const namesPaths = schema.fields.has(NEST_PATH_FIELD);
  const block: InputDocument[] = [];
  const visit = (document: InputDocument, path: string): InputDocument => {
    const flat = new InputDocument();
    const id = document.values(idField).at(0) ?? null;
    const visitChild = (child: InputDocument, step: string): void => {
      if (namesPaths && !child.fields.has(idField)) child.fields.set(idField, `${String(id)}/${step}`);
      const { fields } = visit(child, `${path}/${step}`);
      // As in Solr, children without a label have no path.
      if (UNLABELLED.test(`${path}/${step}`)) return;
      if (namesPaths) fields.set(NEST_PATH_FIELD, `${path}/${step}`);
      if (schema.fields.has(NEST_PARENT_FIELD)) fields.set(NEST_PARENT_FIELD, id);
    };
    for (const [name, value] of document.fields) {
      if (!holdsChildren(value)) flat.fields.set(name, value);
      else {
        asList(value).forEach((child, i) => {
          if (!isDocument(child)) throw badRequest(`Field ${name} mixes child documents with plain values.`);
          visitChild(child, `${name}#${Array.isArray(value) ? i : ''}`);
        });
      }
    }
    document.children?.forEach((child, i) => visitChild(child, `${ANONYMOUS}#${i}`));
    flat.fields.set(ROOT_FIELD, rootId);
    block.push(flat);
    return flat;
  };
  visit(root, '');
  return block;
}

/** The document that `flatten` made a block from. It takes the flat documents over. */
export function unflatten(block: readonly InputDocument[]): InputDocument {
  const root = block[block.length - 1];
  /** Documents whose parent has yet to come, with the steps of their paths. */
  const waiting: { document: InputDocument; steps: string[] }[] = [];
  for (const document of block) {
    const path = document.fields.get(NEST_PATH_FIELD);
    for (const name of [ROOT_FIELD, NEST_PATH_FIELD, NEST_PARENT_FIELD]) document.fields.delete(name);
    const steps = document === root ? [] : typeof path === 'string' ? path.split('/').slice(1) : [ANONYMOUS];
    const firstChild = waiting.findLastIndex((other) => other.steps.length <= steps.length) + 1;
    for (const child of waiting.splice(firstChild)) {
      const [name, index] = child.steps[child.steps.length - 1].split(/#(?=\d*$)/);
      if (name === ANONYMOUS) (document.children ??= []).push(child.document);
      else document.add(name, index ? [child.document] : child.document);
    }
    waiting.push({ document, steps });
  }
  return root;
}

/** A document and all below it, parents first. */
export function* descendants(document: InputDocument): Generator<InputDocument> {
  yield document;
  for (const value of document.fields.values()) {
    if (holdsChildren(value)) for (const child of asList(value)) if (isDocument(child)) yield* descendants(child);
  }
  for (const child of document.children ?? []) yield* descendants(child);
}
