import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { CoreControl } from '../handler.ts';
import { BackupTasks } from './backup-tasks.ts';
import { Follower } from './follower.ts';
import { type ReplicationSettings, readSettings } from './settings.ts';

/** The state of a core's backups and replication, which outlasts its reloads. */
export class Replication {
  /** Whether followers are offered the index. */
  isEnabled = true;
  readonly follower: Follower;
  readonly backups: BackupTasks;

  constructor(private readonly core: CoreControl) {
    this.follower = new Follower(core);
    this.backups = new BackupTasks(core);
  }

  get settings(): ReplicationSettings {
    return readSettings(this.core.definition.config);
  }

  /** Called when the core has loaded its config. A fault in the settings stops replication, and not the core. */
  configure(): void {
    const warn = (message: string): void => log('WARN', 'replication', message, this.core.name);
    try {
      const { leader, follower } = this.settings;
      this.follower.configure(follower);
      if (leader?.params.has('backupAfter')) warn('backupAfter has no effect. Schedule "sundog backup" instead.');
      const events = leader?.params.getAll('replicateAfter') ?? [];
      if (events.length > 0 && !events.includes('commit'))
        warn('Followers get every hard commit, whatever replicateAfter says.');
    } catch (error) {
      this.follower.configure(undefined);
      warn(`Replication is off. ${messageOf(error)}`);
    }
  }

  stop(): void {
    this.follower.configure(undefined);
    this.follower.abort();
  }
}

/** By a core's counters, which are the same through any view of it. */
const replications = new WeakMap<object, Replication>();

/** The first call must be with the core itself, not with one user's view of it. */
export function replicationOf(core: CoreControl): Replication {
  let replication = replications.get(core.counters);
  if (!replication) replications.set(core.counters, (replication = new Replication(core)));
  return replication;
}
