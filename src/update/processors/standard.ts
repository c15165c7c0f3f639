// The two steps of every chain: one resolves versions and atomic updates, and the other writes.
import { badRequest, conflict } from '../../base/errors.ts';
import type { AddCommand, Version } from '../../base/update-commands.ts';
import { textOf } from '../../base/value-text.ts';
import { InputDocument, NamedList, type Value } from '../../base/values.ts';
import { applyAtomic, isAtomic, isInPlace } from '../atomic.ts';
import { isChildKey, latestTree } from '../lookup.ts';
import { ROOT_FIELD, VERSION_FIELD } from '../prepare-document.ts';
import { replaceDuplicates } from './duplicates.ts';
import { keyOf, type Pending, printedId, type Processor, schemaOf, type UpdateRun } from './model.ts';

const ABSENT = -1n;
const EXISTS = 1n;

function versionOf(value: Value | undefined): bigint {
  if (value === undefined || value === null) return 0n;
  const text = textOf(value);
  if (/^[+-]?\d{1,19}$/.test(text)) return BigInt(text);
  throw badRequest(`${VERSION_FIELD} must be a whole number, but is "${text}".`);
}

function currentVersion({ updater }: UpdateRun, key: string): bigint {
  const latest = updater.latest(key);
  if (!latest) return ABSENT;
  return updater.definition.schema.find(VERSION_FIELD) ? latest.version : EXISTS;
}

/** False when the update is to be skipped. */
function checkVersion(id: string | undefined, expected: Version, actual: bigint, mayFail: boolean): boolean {
  const wanted = BigInt(expected);
  if (wanted === 0n || wanted === actual || (actual === ABSENT ? wanted < 0n : wanted === EXISTS)) return true;
  if (!mayFail) return false;
  throw conflict(`version conflict for ${id} expected=${wanted} actual=${actual}`);
}

/** The key of the block that a partial update is aimed at: that of its `_root_` if it names one. */
export function targetKeyOf(update: InputDocument, run: UpdateRun): string {
  const key = keyOf(update, run);
  const rootId = update.values(ROOT_FIELD).at(0) ?? null;
  return rootId === null ? key : run.updater.keyOf(textOf(rootId), run.clock);
}

function wholeDocument(update: InputDocument, key: string, run: UpdateRun): InputDocument {
  const { updater, params, clock } = run;
  const schema = schemaOf(run);
  const id = printedId(update, schema);
  const root = latestTree(updater, key);
  if (params.bool('update.partial.requireInPlace', false) && !(root && isInPlace(update, schema))) {
    throw badRequest(
      `Can not satisfy 'update.partial.requireInPlace'; unable to update ${id} in place. That takes an existing ` +
        'document, and set or inc on single numbers that have doc values and are neither indexed nor stored.',
    );
  }
  if (root) return applyAtomic(root, update, { schema, clock });
  if (key !== keyOf(update, run)) throw conflict(`Document not found for update: the ${ROOT_FIELD} of ${id}.`);
  if (isChildKey(updater, key)) throw badRequest(`${id} is a child document. Name its root in ${ROOT_FIELD}.`);
  return applyAtomic(new InputDocument(new Map([[schema.uniqueKey?.name ?? '', id ?? null]])), update, {
    schema,
    clock,
  });
}

/** Undefined when the update is to be skipped. */
function resolved(command: AddCommand, isPartial: boolean, expected: bigint, run: UpdateRun): AddCommand | undefined {
  const { document } = command;
  const schema = schemaOf(run);
  if (schema.uniqueKey && document.fields.get(schema.uniqueKey.name) instanceof Map) {
    throw badRequest(`Invalid update of id field: ${schema.uniqueKey.name} takes no atomic operation.`);
  }
  const key = isPartial ? targetKeyOf(document, run) : keyOf(document, run);
  const version = currentVersion(run, key);
  const mayFail = run.params.bool('failOnVersionConflicts', true);
  if (!checkVersion(printedId(document, schema), expected, version, mayFail)) return undefined;
  const basis = { key, version };
  if (!isPartial) return { ...command, basis };
  return { ...command, basis, overwrite: true, document: wholeDocument(document, key, run) };
}

/** What Solr's DistributedUpdateProcessor does on a single server. */
export const resolveUpdates: Processor = (next, run) => {
  const givenVersion = run.params.get(VERSION_FIELD);
  return (command) => {
    if (command.kind === 'add') {
      const expected = command.document.fields.get(VERSION_FIELD) ?? givenVersion;
      const isPartial = isAtomic(command.document);
      if (!isPartial && expected === undefined) return next(command);
      const whole = resolved(command, isPartial, versionOf(expected), run);
      return whole && next(whole);
    }
    if (command.kind === 'deleteById' && command.version) {
      const actual = currentVersion(run, run.updater.keyOf(command.id, run.clock));
      checkVersion(command.id, command.version, actual, true);
    }
    return next(command);
  };
};

export const runUpdates: Processor = (next, run) => {
  const { updater, params, clock, report } = run;
  const reportsVersions = params.bool('versions', false);
  const note = (section: string, name: string | undefined, version: bigint): void => {
    if (reportsVersions) ((report.sections[section] ??= new NamedList()) as NamedList).add(name ?? null, version);
  };
  const add = (command: AddCommand): void => {
    const { basis, document, duplicates } = command;
    // A processor between the two steps may have had to wait, and let another request in.
    if (basis && currentVersion(run, basis.key) !== basis.version) {
      throw conflict(`version conflict for ${printedId(document, schemaOf(run))}: it changed meanwhile. Try again.`);
    }
    const version = updater.add(command, clock);
    if (reportsVersions) note('adds', printedId(document, schemaOf(run)), version);
    if (duplicates) replaceDuplicates(command, duplicates, run);
  };
  return (command): Pending => {
    if (command.kind === 'add') add(command);
    else if (command.kind === 'deleteById') note('deletes', command.id, updater.deleteById(command, clock));
    else if (command.kind === 'rollback') updater.rollback();
    else if (command.kind === 'deleteByQuery') {
      note('deleteByQuery', command.query, updater.deleteByQuery(command, params, clock));
    } else {
      const merging = updater.commit(command);
      if (merging) return merging.then(() => next(command));
    }
    return next(command);
  };
};
