// One import, in three stages that keep the earlier documents searchable whatever fails and whoever commits meanwhile:
// read everything into a spool, add it over what is there, and only then delete what was not replaced.
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { messageOf, SolrError } from '../base/errors.ts';
import { log } from '../base/log.ts';
import type { Params } from '../base/params.ts';
import type { UpdateCommand } from '../base/update-commands.ts';
import { InputDocument, type Value } from '../base/values.ts';
import { WorkerProcess } from '../base/worker-process.ts';
import { packDefinition } from '../schema/packed-definition.ts';
import { VERSION_FIELD } from '../update/prepare-document.ts';
import { UpdateSession } from '../update/session.ts';
import type { Updater } from '../update/updater.ts';
import type { DataConfig } from './data-config.ts';
import type { ImportApi } from './import.worker.ts';
import { LastImport } from './last-import.ts';
import {
  type Change,
  type Extractor,
  type ImportedDocument,
  type ImportHost,
  noProgress,
  type Progress,
} from './model.ts';
import { Spool } from './spool.ts';
import { Variables } from './variables.ts';

interface ImportOrder {
  readonly handlerName: string;
  readonly isDelta: boolean;
  /** With only the entities that are to run. */
  readonly config: DataConfig;
  readonly params: Params;
  readonly body?: Uint8Array;
  readonly extract: Extractor;
}

type Outcome = 'completed' | 'failed' | 'aborted';

const DEBUG_ROWS = 10;

function inputDocument({ fields, children }: ImportedDocument): InputDocument {
  const document = new InputDocument(
    new Map([...fields].map(([name, values]): [string, Value] => [name, values.length > 1 ? values : values[0]])),
  );
  if (children.length > 0) document.children = children.map(inputDocument);
  return document;
}

const commandOf = (change: Change): UpdateCommand =>
  change.kind === 'add' ? { kind: 'add', document: inputDocument(change.document), overwrite: true } : change;

export class ImportRun {
  readonly startedAt = new Date();
  readonly finished: Promise<void>;
  /** In debug mode, the documents that were read. */
  readonly preview: Map<string, Value>[] = [];
  progress: Progress = noProgress();
  added = 0;
  deleted = 0;
  rejected = 0;
  /** Why it failed, or why the first document was rejected. */
  error?: string;
  end?: { readonly outcome: Outcome; readonly at: Date; readonly isCommitted: boolean };
  readonly #abort = new AbortController();
  readonly #session: UpdateSession;
  readonly #lastImport: LastImport;
  readonly #variables: ReadonlyMap<string, string>;
  readonly #options: Readonly<{
    isDebug: boolean;
    cleans: boolean;
    commits: boolean;
    optimizes: boolean;
    start: number;
    rows: number;
  }>;

  constructor(
    readonly order: ImportOrder,
    private readonly updater: Updater,
  ) {
    const { params, config, handlerName, isDelta } = order;
    const isDebug = params.bool('debug', false);
    const [cleans, commits] = [params.bool('clean', !isDelta && !isDebug), params.bool('commit', !isDebug)];
    const rows = params.int('rows') ?? (isDebug ? DEBUG_ROWS : Infinity);
    this.#options = {
      isDebug,
      cleans,
      commits,
      optimizes: params.bool('optimize', false),
      start: params.int('start', 0),
      rows,
    };
    this.#session = new UpdateSession(updater, params);
    this.#lastImport = new LastImport(handlerName, config, updater.definition);
    const requested = params.with({ clean: String(cleans), commit: String(commits) }).entries;
    this.#variables = new Map([
      ...[...requested].map(([name, values]): [string, string] => [`dataimporter.request.${name}`, values.join(',')]),
      ...this.#lastImport.variables(this.startedAt),
    ]);
    this.finished = this.#run();
  }

  abort(): void {
    this.#abort.abort();
  }

  async #run(): Promise<void> {
    const { isDebug, commits } = this.#options;
    let outcome: Outcome = 'completed';
    let spool: Spool | undefined;
    try {
      const firstVersion = this.updater.nextVersion(Date.now());
      spool = new Spool(this.updater.definition.dataDir);
      await this.#read(spool);
      if (!isDebug || commits) await this.#apply(spool, firstVersion);
    } catch (error) {
      outcome = this.#abort.signal.aborted ? 'aborted' : 'failed';
      if (outcome === 'failed') this.#log('ERROR', `The import failed: ${(this.error = messageOf(error))}`);
    } finally {
      spool?.close();
    }
    this.end = { outcome, at: new Date(), isCommitted: commits && outcome === 'completed' };
  }

  async #read(spool: Spool): Promise<void> {
    const { isDelta, config, body, extract } = this.order;
    const { isDebug, start, rows } = this.#options;
    const host: ImportHost = {
      take: (changes, progress) => {
        spool.append(changes);
        this.progress = progress;
        for (const change of isDebug ? changes : [])
          if (change.kind === 'add') this.preview.push(change.document.fields);
      },
      report: (progress) => void (this.progress = progress),
      log: (level, message) => this.#log(level, message),
      extract,
    };
    const definition = packDefinition(this.updater.definition);
    const worker = new WorkerProcess<ImportApi>('import', host);
    this.#abort.signal.addEventListener('abort', () => worker.stop());
    try {
      await worker.call('run', { isDelta, config, definition, variables: this.#variables, start, rows, body });
    } finally {
      worker.stop();
    }
  }

  async #apply(spool: Spool, firstVersion: bigint): Promise<void> {
    const { cleans, commits, optimizes } = this.#options;
    const { entities } = this.order.config;
    await this.#addAll(spool, true);
    const isTolerant = entities.every(({ attributes }) => (attributes.onError ?? 'abort') !== 'abort');
    // A rejected document's earlier version must stay, and the next delta must try it again.
    const isWhole = this.rejected === 0 || (isTolerant && this.added > 0);
    if (!isWhole)
      this.progress.warnings.add('Since documents were rejected, nothing was cleaned and last_index_time stays.');
    if (cleans && isWhole) await this.#clean(spool, firstVersion);
    if (!this.order.isDelta && isWhole)
      for (const query of this.#queries('postImportDeleteQuery'))
        if (query) await this.#send({ kind: 'deleteByQuery', query });
    if (commits)
      await this.#send({ kind: 'commit', soft: false, openSearcher: true, maxSegments: optimizes ? 1 : undefined });
    await this.#session.finish();
    if (isWhole && this.#options.rows === Infinity && this.#options.start === 0) this.#lastImport.save(this.startedAt);
  }

  /** Unless it is `interruptible`, no other request comes between the changes. */
  async #addAll(spool: Spool, isInterruptible: boolean): Promise<void> {
    this.added = this.deleted = this.rejected = 0;
    for (const batch of spool.batches()) {
      for (const change of batch) {
        try {
          await this.#send(commandOf(change));
          if (change.kind === 'add') this.added++;
          else this.deleted++;
        } catch (error) {
          if (change.kind !== 'add' || !(error instanceof SolrError) || error.status >= 500) throw error;
          if (this.rejected++ === 0) this.#log('WARN', (this.error = error.message));
        }
      }
      await this.#session.finish();
      if (!isInterruptible) continue;
      await yieldToOthers();
      this.#abort.signal.throwIfAborted();
    }
  }

  async #clean(spool: Spool, firstVersion: bigint): Promise<void> {
    const version = this.updater.definition.schema.find(VERSION_FIELD);
    // In a cluster each shard gives out its own versions, whose range is not known here.
    const hasVersions = !this.updater.host.relay && (version?.indexed || version?.docValues);
    const fresh = `${VERSION_FIELD}:[${firstVersion} TO ${this.updater.nextVersion(Date.now())}]`;
    for (const query of new Set(this.#queries('preImportDeleteQuery').map((given) => given || '*:*'))) {
      const quoted = JSON.stringify(query.replace(/^\s*(?=-|NOT )/, '*:* '));
      await this.#send({
        kind: 'deleteByQuery',
        query: hasVersions ? `{!bool filter=${quoted} must_not="${fresh}"}` : query,
      });
    }
    // Without versions old and new look alike, so all have gone. The new ones are known to go in.
    if (!hasVersions) await this.#addAll(spool, false);
  }

  #queries(attribute: string): string[] {
    const variables = new Variables(this.#variables, this.updater.definition.properties);
    return this.order.config.entities.map(({ attributes }) => variables.fill(attributes[attribute] ?? ''));
  }

  #send(command: UpdateCommand): Promise<void> {
    this.#session.push(command);
    return this.#session.drain();
  }

  #log(level: Parameters<typeof log>[0], message: string): void {
    log(level, 'import', message, this.updater.host.coreName);
  }
}
