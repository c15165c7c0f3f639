// Deletes the documents that share a signature with a new one, without a flush for each.
import type { AddCommand } from '../../base/update-commands.ts';
import { docsWithTerm, rootIdOf } from '../lookup.ts';
import type { Updater } from '../updater.ts';
import { keyOf, printedId, schemaOf, type UpdateRun } from './model.ts';

const MOST_REMEMBERED = 50_000;

/** The id that each signature was last given to, which covers the documents that no segment holds yet. */
const remembered = new WeakMap<Updater, Map<string, string>>();

export function replaceDuplicates(
  { document, commitWithin }: AddCommand,
  { field: name, signature }: NonNullable<AddCommand['duplicates']>,
  run: UpdateRun,
): void {
  const { updater, clock } = run;
  const schema = schemaOf(run);
  const ownKey = keyOf(document, run);
  const recent = remembered.get(updater) ?? new Map<string, string>();
  remembered.set(updater, recent);
  const searcher = updater.changes.flushedSearcher();
  const entry = `${signature} ${name}`;
  const flushed = Array.from(docsWithTerm(searcher, schema.field(name), signature), (doc) =>
    rootIdOf(searcher, doc, schema),
  );
  for (const id of [recent.get(entry), ...flushed]) {
    if (id === undefined) continue;
    const key = updater.keyOf(id, clock);
    // The document may since have been replaced by one that is no duplicate.
    if (key !== ownKey && updater.latest(key)?.source().values(name).includes(signature)) {
      updater.deleteById({ kind: 'deleteById', id, commitWithin }, clock);
    }
  }
  recent.set(entry, printedId(document, schema) ?? '');
  if (recent.size > MOST_REMEMBERED) {
    updater.searcher();
    recent.clear();
  }
}
