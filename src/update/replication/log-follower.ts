// Applies a shard's log to a replica. All that it does follows from the log alone, so replicas cannot differ.
import { messageOf, serverError, SolrError } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { clockOf } from '../../query/context.ts';
import { flatten } from '../blocks.ts';
import { createReplicaChain } from '../processors/chain.ts';
import type { UpdateReport } from '../processors/model.ts';
import { runStep } from '../session.ts';
import type { Updater } from '../updater.ts';
import { versionAfter } from '../versions.ts';
import {
  type ConfigVersion,
  type CopyCommand,
  type Entry,
  type LoggedCommand,
  type LogPosition,
  type Outcome,
  parsePosition,
  POSITION_SETTING,
} from './model.ts';
import { decodeValue, encodeValue } from './value-codec.ts';

/** A full disk is this replica's own trouble, and no outcome that the others share. */
const isLocalFault = (error: unknown): boolean => error instanceof Error && 'code' in error;

export class LogFollower {
  #position: LogPosition;
  #done: number;
  #lastVersion: bigint;
  #time = 0;

  constructor(private readonly updater: Updater) {
    this.#position = parsePosition(updater.segments.store.setting(POSITION_SETTING));
    this.#done = this.#position.done;
    this.#lastVersion = BigInt(this.#position.lastVersion);
    updater.nextVersion = () => (this.#lastVersion = versionAfter(this.#lastVersion, this.#time));
    updater.commitSettings = () => ({ [POSITION_SETTING]: JSON.stringify(this.position) });
  }

  get position(): LogPosition {
    return { ...this.#position, done: this.#done, lastVersion: String(this.#lastVersion) };
  }

  /** Commits, with the configset under which the log goes on. */
  checkpoint(config: ConfigVersion | undefined = this.#position.config): void {
    this.#position = { ...this.#position, config };
    this.updater.commit({ kind: 'commit', soft: false, openSearcher: false });
  }

  async apply(entry: Entry): Promise<Outcome> {
    const { sequence, seals } = entry;
    if (sequence !== this.#position.sequence + 1)
      throw serverError(`Entry ${sequence} of the log came after entry ${this.#position.sequence}.`);
    this.#time = entry.time;
    const commands = entry.commands ? entry.commands.split('\n').map(decodeValue<LoggedCommand>) : [];
    const isRefused = this.#position.isSealed && commands.some(({ kind }) => kind !== 'commit');
    const outcome = isRefused ? { isRefused } : await this.#run(commands, new Params(new Map(entry.params)));
    this.#position = { ...this.#position, sequence, isSealed: seals ?? this.#position.isSealed };
    this.#done = 0;
    return outcome;
  }

  async #run(commands: readonly LoggedCommand[], params: Params): Promise<Outcome> {
    const report: UpdateReport = { header: {}, sections: {} };
    let failure: Outcome['failure'];
    try {
      const run = { updater: this.updater, params, clock: clockOf(params), report };
      const chain = createReplicaChain(run);
      for (; this.#done < commands.length; this.#done++) {
        const command = commands[this.#done];
        const pending = command.kind === 'copy' ? this.#copy(command) : runStep(chain, command);
        if (pending) await pending;
      }
    } catch (error) {
      if (isLocalFault(error)) throw error;
      failure = { status: error instanceof SolrError ? error.status : 500, message: messageOf(error) };
    }
    const isEmpty = Object.keys({ ...report.header, ...report.sections }).length === 0;
    return { failure, report: isEmpty ? undefined : encodeValue(report) };
  }

  #copy({ document, version }: CopyCommand): undefined {
    if (version > this.#lastVersion) this.#lastVersion = version;
    this.updater.addCopy(flatten(document, this.updater.definition.schema), version, true);
  }
}
