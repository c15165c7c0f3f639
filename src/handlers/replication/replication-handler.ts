// /replication: backups and restores, what a leader offers, and a follower's controls.
import { crc32 } from 'node:zlib';
import { badRequest, notFound } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { Long, type ValueObject } from '../../base/values.ts';
import { type CommitStamp, stampOf } from '../../index/commit.ts';
import { indexFile } from '../../storage/files.ts';
import { INDEX_FORMAT } from '../../storage/index-store.ts';
import { backupDirectory, findBackup } from '../../update/transfer/backups.ts';
import { sendCommit } from '../../update/transfer/commit-stream.ts';
import { indexTotals, readableSize } from '../admin/index-info.ts';
import type { Container, CoreControl, HandlerFactory, Reply } from '../handler.ts';
import { configOnDisk, lastCommit } from './fetch-index.ts';
import { type Replication, replicationOf } from './replication.ts';

interface Call {
  readonly params: Params;
  readonly core: CoreControl;
  readonly container: Container;
  readonly replication: Replication;
}

/** Sections for the answer, besides its `status`. */
type Command = (call: Call) => Promise<ValueObject> | ValueObject;

const NOTHING: CommitStamp = { time: 0, version: 0 };

const offered = ({ core, replication }: Call): CommitStamp =>
  replication.isEnabled ? stampOf(lastCommit(core)) : NOTHING;

async function details({ params, core, replication }: Call): Promise<ValueObject> {
  const { leader, follower, usesOldNames } = replication.settings;
  const [leaderName, followerName] = usesOldNames ? ['master', 'slave'] : ['leader', 'follower'];
  const commit = lastCommit(core);
  const { time, version } = stampOf(commit);
  const [isLeader, isFollower] = [leader !== undefined || follower === undefined, follower !== undefined];
  const asksLeader = params.bool('follower') ?? params.bool('slave', true);
  return {
    indexSize: readableSize(indexTotals(commit).bytes),
    indexPath: `${core.dataDir}/`,
    isLeader: String(isLeader),
    isFollower: String(isFollower),
    ...(usesOldNames && { isMaster: String(isLeader), isSlave: String(isFollower) }),
    indexVersion: new Long(time),
    generation: new Long(version),
    [leaderName]: isLeader
      ? {
          confFiles: leader?.params.get('confFiles'),
          replicateAfter: ['commit'],
          replicationEnabled: String(replication.isEnabled),
          replicableVersion: new Long(time),
          replicableGeneration: new Long(version),
        }
      : undefined,
    [followerName]: follower && {
      [`${leaderName}Details`]: asksLeader ? await replication.follower.leaderDetails() : undefined,
      [`${leaderName}Url`]: follower.url,
      ...replication.follower.details(),
    },
    backup: replication.backups.lastBackup,
  };
}

function indexVersion(call: Call): ValueObject {
  const { time, version } = offered(call);
  return { indexversion: new Long(time), generation: new Long(version) };
}

function fileList({ core, replication }: Call): ValueObject {
  const files = configOnDisk(core);
  const listed = replication.settings.leader?.confFiles.filter(({ name }) => files.exists(name)) ?? [];
  return {
    indexFormat: INDEX_FORMAT,
    filelist: lastCommit(core).segments.map(({ info }) => ({ name: info.uid, size: new Long(info.bytes) })),
    confFiles: listed.map(({ name, alias }) => {
      const bytes = files.bytes(name);
      return { name, alias, size: new Long(bytes.length), checksum: new Long(crc32(bytes)) };
    }),
  };
}

function locationOf({ params, core, container }: Call): string {
  const location = params.get('location');
  return location ? container.allowedPath(core.instanceDir, location, 'location') : core.dataDir;
}

/** As in Solr the answer comes at once, unless `wait` is set. The task reports its own failure. */
async function inBackground({ params }: Call, task: Promise<void>): Promise<ValueObject> {
  task.catch(() => undefined);
  if (params.bool('wait', false)) await task;
  return {};
}

async function backup(call: Call): Promise<ValueObject> {
  const { params, replication } = call;
  const { maxNumberOfBackups } = replication.settings;
  const numberToKeep = params.int('numberToKeep') || undefined;
  if (numberToKeep && maxNumberOfBackups) {
    throw badRequest('Cannot use numberToKeep if maxNumberOfBackups was specified in the configuration.');
  }
  const name = params.get('name');
  const directory = backupDirectory(locationOf(call), name);
  const options = {
    name,
    commitName: params.get('commitName'),
    numberToKeep: numberToKeep ?? (maxNumberOfBackups || undefined),
  };
  await inBackground(call, replication.backups.backUp(directory, options));
  return params.bool('wait', false) ? { result: replication.backups.lastBackup } : {};
}

/** The backup itself may be a link, which must not lead out of the allowed directories either. */
const namedBackup = (call: Call, name: string | undefined): string =>
  call.container.allowedPath(call.core.instanceDir, findBackup(locationOf(call), name), 'The backup');

function fetchIndex(call: Call): Promise<ValueObject> {
  const { params, container, replication } = call;
  const url = params.get('leaderUrl') ?? params.get('masterUrl');
  const isConfigured = url === undefined || url === replication.settings.follower?.url;
  // The configured password goes to the configured leader alone.
  const address = isConfigured ? undefined : { url: container.allowedUrl(url, 'leaderUrl').href };
  return inBackground(call, replication.follower.fetch(address));
}

function polling(isOn: boolean): Command {
  return ({ replication }) => {
    if (!replication.settings.follower) throw badRequest('No follower configured.');
    replication.follower.isPollingDisabled = !isOn;
    return {};
  };
}

function offering(isOn: boolean): Command {
  return ({ replication }) => {
    replication.isEnabled = isOn;
    return {};
  };
}

const COMMANDS = new Map<string, Command>([
  ['details', async (call) => ({ details: await details(call) })],
  ['indexversion', indexVersion],
  ['filelist', fileList],
  ['backup', backup],
  [
    'deletebackup',
    async (call) => {
      const name = call.params.required('name');
      await call.replication.backups.delete(namedBackup(call, name), name);
      return {};
    },
  ],
  [
    'restore',
    (call) => inBackground(call, call.replication.backups.restore(namedBackup(call, call.params.get('name')))),
  ],
  ['restorestatus', ({ replication }) => ({ restorestatus: replication.backups.lastRestore })],
  ['fetchindex', fetchIndex],
  ['abortfetch', ({ replication }) => (replication.follower.abort() ? {} : { message: 'No fetch is under way.' })],
  ['enablepoll', polling(true)],
  ['disablepoll', polling(false)],
  ['enablereplication', offering(true)],
  ['disablereplication', offering(false)],
]);

function configFile({ params, core, replication }: Call): Uint8Array {
  const name = params.required('cf');
  if (replication.settings.leader?.confFiles.some((file) => file.name === name)) return configOnDisk(core).bytes(name);
  throw notFound(`${name} is not one of the leader's confFiles.`);
}

function segments({ params, core, replication }: Call): Reply['body'] {
  if (!replication.isEnabled) throw badRequest('Replication is disabled. Send command=enablereplication.');
  return sendCommit(indexFile(core.dataDir), params.names('has'));
}

const DOWNLOADS = new Map<string, (call: Call) => Reply['body']>([
  ['filecontent', configFile],
  ['segments', segments],
]);

export const replicationHandler: HandlerFactory = () => ({
  kind: 'admin',
  async handle({ params }, core, container) {
    const name = params.required('command');
    const call = { params, core, container, replication: replicationOf(core) };
    if (core.isInCluster && name.toLowerCase() !== 'details') {
      throw badRequest(`${core.name} belongs to the cluster, which replicates it by itself.`);
    }
    const download = DOWNLOADS.get(name.toLowerCase());
    if (download) return { status: 200, contentType: 'application/octet-stream', body: download(call) };
    const command = COMMANDS.get(name.toLowerCase());
    if (!command) throw badRequest(`Unsupported command: ${name}. Use one of ${[...COMMANDS.keys()].join(', ')}.`);
    return { sections: { status: 'OK', ...(await command(call)) } };
  },
});
