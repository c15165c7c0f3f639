// Lets a document replace another only if the application's own version of it is higher.
import { badRequest, conflict, serverError, withPlace } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { InputDocument, type Value } from '../../base/values.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import type { ColumnKey } from '../../schema/model.ts';
import { latestTree } from '../lookup.ts';
import { keyOf, listOf, printedId, type ProcessorFactory, schemaOf, type UpdateRun } from './model.ts';

function givenVersion(document: InputDocument, name: string): Value {
  const value = document.values(name).at(0) ?? null;
  return value instanceof Map ? (value.get('set') ?? null) : value;
}

export const constrainVersions: ProcessorFactory = (args, spec, definition) => {
  const names = listOf(args, 'versionField').map((name) => definition.schema.field(name).name);
  const deleteParams = listOf(args, 'deleteVersionParam');
  if (names.length === 0) throw badRequest('versionField must be given.');
  if (deleteParams.length > 0 && deleteParams.length !== names.length) {
    throw badRequest('deleteVersionParam must have one name for each versionField.');
  }
  const tombstoneFields = paramsOf(spec.args.get('tombstoneConfig'));

  const isNewer = (document: InputDocument, run: UpdateRun): boolean => {
    const schema = schemaOf(run);
    const id = printedId(document, schema);
    const orderOf = (value: Value, name: string): ColumnKey => {
      const { type } = schema.field(name);
      return withPlace(`ERROR: [doc=${id}] Field '${name}'`, () => type.toKey(type.parse(value, run.clock)));
    };
    const given = names.map((name) => givenVersion(document, name));
    if (given.includes(null)) throw badRequest(`The document ${id} lacks a versionField: ${names.join(', ')}.`);
    const old = latestTree(run.updater, keyOf(document, run));
    if (!old) return true;
    for (const [i, name] of names.entries()) {
      const before = givenVersion(old, name);
      if (before === null && args.bool('supportMissingVersionOnOldDocs', false)) return true;
      if (before === null) throw serverError(`The indexed ${id} has no ${name}. Set supportMissingVersionOnOldDocs.`);
      // As in Solr, one higher version is enough, whatever the others are.
      if (orderOf(given[i], name) > orderOf(before, name)) return true;
    }
    if (args.bool('ignoreOldUpdates', false)) return false;
    throw conflict(`user version is not high enough for ${id}: ${textOf(given)}`);
  };

  /** A deletion leaves a document with only its versions, so that a late update cannot bring the old one back. */
  const tombstone = (id: string, run: UpdateRun): InputDocument => {
    const document = new InputDocument(new Map([[schemaOf(run).uniqueKey?.name ?? '', id]]));
    names.forEach((name, i) => document.add(name, run.params.required(deleteParams[i])));
    for (const [name, values] of tombstoneFields.entries) document.add(name, [...values]);
    return document;
  };

  return (next, run) => (command) => {
    if (command.kind === 'add') return isNewer(command.document, run) ? next(command) : undefined;
    if (command.kind !== 'deleteById' || deleteParams.length === 0) return next(command);
    const { id, commitWithin } = command;
    const document = tombstone(id, run);
    return isNewer(document, run) ? next({ kind: 'add', document, overwrite: true, commitWithin }) : undefined;
  };
};
