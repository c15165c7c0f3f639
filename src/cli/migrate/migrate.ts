// sundog migrate: a new core from a running Solr core. Documents skip the update processors, which they have been through.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createCounters } from '../../base/counters.ts';
import { SolrError } from '../../base/errors.ts';
import { readDefinition, writeChanges, writeCoreProperties } from '../../core/core-location.ts';
import { placeForCore } from '../../core/home.ts';
import { mergeInTurns } from '../../index/merge.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { Schema } from '../../schema/model.ts';
import { indexFile, logFile } from '../../storage/files.ts';
import { IndexStore } from '../../storage/index-store.ts';
import { LogStore } from '../../storage/log-store.ts';
import { flatten, NEST_PATH_FIELD } from '../../update/blocks.ts';
import { ROOT_FIELD, VERSION_FIELD } from '../../update/prepare-document.ts';
import { reindex } from '../../update/rebuild/reindex.ts';
import { Updater } from '../../update/updater.ts';
import { planRecovery, recoverDocument, type RecoveryPlan } from './recovery.ts';
import { type SolrDocument, SolrSource } from './solr-source.ts';

export interface MigrateFlags {
  readonly home: string;
  readonly core?: string;
  readonly credentials?: string;
  readonly define?: Readonly<Record<string, string>>;
  readonly parentFilter?: string;
  readonly rows: number;
  readonly dryRun?: boolean;
}

const MOST_SHOWN_REFUSALS = 10;

/** A writer that does all its work in this thread, and that nobody searches. */
function openUpdater(definition: CoreDefinition, coreName: string): Updater {
  mkdirSync(definition.dataDir, { recursive: true });
  const store = new IndexStore(indexFile(definition.dataDir));
  const ignore = (): undefined => undefined;
  return new Updater(store, new LogStore(logFile(definition.dataDir)), definition, {
    coreName,
    counts: createCounters().updates,
    merge: (job) => mergeInTurns(store, job),
    reindex: async (job, { schema }) => reindex(store, job, schema),
    addFields: async () => undefined,
    publish: ignore,
    serve: ignore,
    report: ignore,
  });
}

function printPlan({ stored, fromDocValues, copied, lost }: RecoveryPlan): void {
  const lines = [
    ['Recovered from stored values', stored],
    ['Recovered from doc values, which sort lists and drop repeated strings', fromDocValues],
    ['Filled again by copyField, without any values that were sent straight to them', copied],
    ['CANNOT BE RECOVERED in full, being neither stored nor in doc values', lost],
  ] as const;
  for (const [title, names] of lines) if (names.length > 0) console.log(`${title}:\n  ${names.join(', ')}`);
}

/** The parameters that fetch each root document with all below it. */
async function nesting(
  solr: SolrSource,
  names: string[],
  parentFilter?: string,
): Promise<{ fq: string; fl: string } | undefined> {
  if (names.includes(NEST_PATH_FIELD)) return { fq: `*:* -{!prefix f=${NEST_PATH_FIELD} v=/}`, fl: '[child limit=-1]' };
  if (parentFilter) return { fq: parentFilter, fl: `[child limit=-1 parentFilter=${JSON.stringify(parentFilter)}]` };
  if (!names.includes(ROOT_FIELD) || !(await solr.hasSharedValue(ROOT_FIELD))) return undefined;
  throw new Error('The core has child documents without paths. Give --parent-filter, a query for the root documents.');
}

/** Returns how many documents it added, children included. */
async function copyPages(
  pages: AsyncIterable<SolrDocument[]>,
  updater: Updater,
  schema: Schema,
  plan: RecoveryPlan,
): Promise<number> {
  let copied = 0;
  let refused = 0;
  for await (const page of pages) {
    for (const found of page) {
      try {
        const block = flatten(recoverDocument(found, schema, plan), schema);
        updater.addCopy(block, BigInt(String(found[VERSION_FIELD] ?? 2)));
        copied += block.length;
      } catch (error) {
        if (!(error instanceof SolrError) || error.status !== 400) throw error;
        if (++refused <= MOST_SHOWN_REFUSALS) console.log(`Left out: ${error.message}`);
      }
    }
    updater.segments.dropUnused();
    if (process.stderr.isTTY) process.stderr.write(`${copied} documents\r`);
  }
  return copied;
}

/** Whether every document came over. */
export async function migrate(url: string, flags: MigrateFlags): Promise<boolean> {
  const solr = new SolrSource(url, flags.credentials);
  const { core: name = solr.name, rows, define } = flags;
  const { home, instanceDir } = placeForCore(flags.home, name);
  let isKept = false;
  try {
    for await (const file of solr.configFiles()) writeChanges(join(instanceDir, 'conf'), new Map([file]));
    // solrconfig.xml may name Solr's own data directory.
    const location = {
      home,
      instanceDir,
      properties: { ...(await solr.fileNames()), dataDir: 'data', ...define, name },
    };
    const definition = readDefinition(location);
    const { schema } = definition;
    for (const { kind, message } of definition.notices)
      if (kind === 'unsupported') console.log(`Unsupported: ${message}`);
    const names = await solr.fieldNames();
    const plan = planRecovery(schema, names);
    printPlan(plan);
    if (flags.dryRun) return true;

    const expected = await solr.documentCount();
    const nested = await nesting(solr, names, flags.parentFilter);
    const unlisted = plan.fromDocValues.filter((field) => !schema.field(field).useDocValuesAsStored);
    const fl = ['*', ...unlisted, ...(nested ? [nested.fl] : [])].join(',');
    const updater = openUpdater(definition, name);
    const pages = solr.pages({ ...nested, fl, rows: String(rows) }, schema.uniqueKey?.name);
    const copied = await copyPages(pages, updater, schema, plan).finally(() => updater.close());
    writeCoreProperties(location);
    isKept = true;
    console.log(`Copied ${copied} of ${expected} documents. Serve them with: sundog start --home ${flags.home}`);
    return copied === expected;
  } finally {
    if (!isKept) rmSync(instanceDir, { recursive: true, force: true });
  }
}
