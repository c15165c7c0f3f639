// One round of a follower: if the leader has another commit, take its changed config files and its new segments.
import { crc32 } from 'node:zlib';
import { serverError } from '../../base/errors.ts';
import { ConfigDirectory, resourceName } from '../../config/config-directory.ts';
import { type Commit, stampOf } from '../../index/commit.ts';
import { withFrozenCommit } from '../../index/frozen-commit.ts';
import { indexFile } from '../../storage/files.ts';
import type { CoreControl } from '../handler.ts';
import type { LeaderClient } from './leader-client.ts';

export interface FileList {
  /** Solr has none. */
  readonly indexFormat?: number;
  readonly confFiles: readonly { readonly name: string; readonly alias: string; readonly checksum: number }[];
}

export const lastCommit = ({ dataDir }: CoreControl): Commit =>
  withFrozenCommit(indexFile(dataDir), ({ commit }) => commit);

/** As they are on disk now, where the definition remembers what it was loaded from. */
export const configOnDisk = ({ definition }: CoreControl): ConfigDirectory =>
  new ConfigDirectory(definition.files.directory);

async function fetchConfig(core: CoreControl, leader: LeaderClient, { confFiles }: FileList): Promise<string[]> {
  const own = configOnDisk(core);
  const changes = new Map<string, Uint8Array>();
  for (const { name, alias, checksum } of confFiles) {
    if (own.exists(alias) && crc32(own.bytes(alias)) === checksum) continue;
    const bytes = await leader.bytes('filecontent', { cf: name });
    if (crc32(bytes) !== checksum) throw serverError(`${name} changed on the leader while it was fetched.`);
    changes.set(resourceName(alias), bytes);
  }
  if (changes.size > 0) await core.editConfig(() => changes);
  return [...changes.keys()];
}

/** Returns the config files that it took, or undefined when there was nothing new. */
export async function fetchIndex(core: CoreControl, leader: LeaderClient): Promise<string[] | undefined> {
  const { indexversion, generation } = await leader.json<{ indexversion: number; generation: number }>('indexversion');
  const own = stampOf(lastCommit(core));
  // 0 is a leader that has never committed, or has replication switched off. Neither empties a follower.
  if (indexversion === 0 || (indexversion === own.time && generation === own.version)) return undefined;
  const list = await leader.json<FileList>('filelist', { generation: String(generation) });
  if (list.indexFormat === undefined) {
    throw serverError('The leader is not Sundog, whose index has a format of its own. Use "sundog migrate".');
  }
  const configFiles = await fetchConfig(core, leader, list);
  const has = lastCommit(core).segments.map(({ info }) => info.uid);
  await core.install(leader.stream('segments', { has: has.join(',') }), 'follow');
  return configFiles;
}
