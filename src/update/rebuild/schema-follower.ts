import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { CommitStamp } from '../../index/commit.ts';
import type { SegmentList } from '../../index/segment-list.ts';
import type { SegmentState } from '../../index/snapshot.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { IndexChanges } from '../index-changes.ts';
import type { ReceivedCommit } from '../transfer/commit-stream.ts';
import { changedFields, DEFINITION_SETTING, definitionOfText, definitionText } from './indexed-definition.ts';
import { PROGRESS_SETTING, Rebuild, type RebuildHost } from './rebuild.ts';

/** How a rebuild stands, as CoreAdmin's STATUS shows it. */
export type RebuildStatus = {
  readonly state: 'running' | 'failed';
  /** The input fields whose indexing has changed. */
  readonly fields: string[];
  readonly docsDone: number;
  readonly docsTotal: number;
  readonly startTime: Date;
  readonly error?: string;
};

export interface FollowerHost extends RebuildHost {
  readonly coreName: string;
  report(status: RebuildStatus | undefined): void;
}

/** What the follower needs of the updater. */
export interface Committer {
  /** A hard commit that opens no searcher, and changes these settings of the index with it. */
  commit(settings?: Readonly<Record<string, string>>): void;
  /** Shows searches the current segments, through the schema that they were built with. */
  serve(): void;
}

/** Keeps the index in step with the schema: it rebuilds when a new one would index the documents differently. */
export class SchemaFollower {
  readonly #segments: SegmentList;
  #rebuild?: Rebuild;
  #running: Promise<void> = Promise.resolve();

  constructor(
    private readonly changes: IndexChanges,
    private readonly host: FollowerHost,
    private readonly committer: Committer,
  ) {
    this.#segments = changes.writer.segments;
  }

  /** Everything must have been committed. */
  follow(definition: CoreDefinition): void {
    const { changes, host } = this;
    this.#rebuild?.abort();
    changes.definition = definition;
    const fields = changedFields(changes.indexed.schema, definition.schema, this.#fieldsInUse());
    const canRebuild = changes.indexed.config.update.keepsSource;
    if (fields.length > 0 && canRebuild) {
      this.committer.serve();
      const rebuild = (this.#rebuild = new Rebuild(this.#segments, definition, host));
      this.#running = this.#running.then(() => this.#run(rebuild, fields));
      return;
    }
    if (fields.length > 0) {
      log(
        'WARN',
        'rebuild',
        `Send the documents again: ${fields.join(', ')} changed, and keepSource is off.`,
        host.coreName,
      );
    }
    this.#adopt();
  }

  /**
   * Puts another index's commit in the place of this one's, and rebuilds it if it was made under another schema.
   * Everything must have been committed, and `stop` must have resolved.
   */
  replaceIndex({ segments, definition }: ReceivedCommit, copyOf: CommitStamp | undefined): void {
    const { changes } = this;
    const list = this.#segments;
    const latest = changes.definition;
    try {
      const indexed = definition === undefined ? latest : definitionOfText(definition, latest.files.directory);
      list.replaceAll(segments);
      const settings = { [DEFINITION_SETTING]: definitionText(indexed), [PROGRESS_SETTING]: 'null' };
      list.commit(list.committed.logPosition, settings, copyOf);
      list.held.clear();
      changes.definition = indexed;
      changes.adoptDefinition();
    } finally {
      list.replaceAll(list.committed.segments);
      this.follow(latest);
    }
  }

  /** Resolves when no rebuild is at work. */
  settled(): Promise<void> {
    return this.#running;
  }

  /** What has been done stays on disk, for the next start. */
  stop(): Promise<void> {
    this.#rebuild?.abort();
    return this.#running;
  }

  #fieldsInUse(): Set<string> {
    const { current, pool } = this.#segments;
    return new Set(current.segments.flatMap(({ info }) => pool.get(info).keptFields));
  }

  async #run(rebuild: Rebuild, fields: string[]): Promise<void> {
    const { host } = this;
    const startTime = new Date();
    const report = (error?: string): void => {
      const docsTotal = this.#segments.current.segments.reduce((sum, { info }) => sum + info.maxDoc, 0);
      host.report({
        state: error ? 'failed' : 'running',
        fields,
        docsDone: rebuild.docsDone,
        docsTotal,
        startTime,
        error,
      });
    };
    try {
      while (!rebuild.isAborted) {
        report();
        // A document that is deleted now is left out of the rebuild, so no rollback may bring it back.
        this.committer.commit();
        if (await rebuild.step()) continue;
        if (rebuild.isAborted) return;
        this.committer.commit();
        this.#switchTo(rebuild.finish());
        log('INFO', 'rebuild', `Rebuilt the index for changes to ${fields.join(', ')}.`, host.coreName);
        return;
      }
    } catch (error) {
      if (rebuild.isAborted) return;
      const advice = 'The old index goes on serving. Correct the document or the schema, then reload the core.';
      log('ERROR', 'rebuild', `The rebuild stopped. ${messageOf(error)} ${advice}`, host.coreName);
      report(`${messageOf(error)} ${advice}`);
    }
  }

  /** The new segments and their definition are committed together, or else neither is used. */
  #switchTo(rebuilt: readonly SegmentState[]): void {
    this.#segments.replaceAll(rebuilt);
    try {
      this.#adopt();
    } catch (error) {
      this.#segments.replaceAll(this.#segments.committed.segments);
      throw error;
    }
  }

  /** Makes the latest definition that of the index. */
  #adopt(): void {
    const { changes, host } = this;
    const text = definitionText(changes.definition);
    const { store } = this.#segments;
    const isNew =
      this.#rebuild !== undefined ||
      text !== store.setting(DEFINITION_SETTING) ||
      store.setting(PROGRESS_SETTING) !== 'null';
    if (isNew) this.committer.commit({ [DEFINITION_SETTING]: text, [PROGRESS_SETTING]: 'null' });
    changes.adoptDefinition();
    this.#rebuild = undefined;
    this.#segments.held.clear();
    this.committer.serve();
    host.report(undefined);
  }
}
