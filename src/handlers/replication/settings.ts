// What solrconfig.xml says of a core's part in replication. Solr's older names, master and slave, work too.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { NamedList } from '../../base/values.ts';
import { resourceName } from '../../config/config-directory.ts';
import type { SolrConfig } from '../../config/model.ts';
import { paramsOf } from '../../config/plugin-spec.ts';

export interface LeaderSettings {
  /** `alias` is the name that a file gets on a follower. */
  readonly confFiles: readonly { readonly name: string; readonly alias: string }[];
  readonly params: Params;
}

export interface LeaderAddress {
  readonly url: string;
  /** `user:password`. */
  readonly credentials?: string;
  readonly timeoutMs?: number;
}

export interface FollowerSettings extends LeaderAddress {
  /** As written: `HH:mm:ss`. Without it the follower fetches only when asked. */
  readonly pollInterval?: string;
  readonly pollMs?: number;
}

export interface ReplicationSettings {
  readonly leader?: LeaderSettings;
  readonly follower?: FollowerSettings;
  readonly usesOldNames: boolean;
  readonly maxNumberOfBackups?: number;
}

function readLeader(params: Params): LeaderSettings {
  const confFiles = params.names('confFiles').map((entry) => {
    const [name, alias = name] = entry.split(':').map(resourceName);
    return { name, alias };
  });
  return { confFiles, params };
}

function intervalMs(text: string): number {
  const parts = /^(\d*):(\d*):(\d*)$/.exec(text.trim());
  const seconds = parts?.slice(1).reduce((sum, part) => sum * 60 + Number(part), 0);
  if (seconds) return Math.min(seconds * 1000, 2 ** 31 - 1);
  throw badRequest(`pollInterval must be HH:mm:ss and at least a second, but is "${text}".`);
}

function readFollower(params: Params): FollowerSettings {
  const url = params.get('leaderUrl') ?? params.get('masterUrl') ?? '';
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !/^https?:$/.test(address.protocol) || address.username) {
    throw badRequest(
      'A follower needs a leaderUrl such as http://host:8983/solr/core, with no user or password in it.',
    );
  }
  const user = params.get('httpBasicAuthUser');
  const pollInterval = params.get('pollInterval');
  return {
    url,
    credentials: user && `${user}:${params.get('httpBasicAuthPassword', '')}`,
    timeoutMs: params.int('httpReadTimeout'),
    pollInterval,
    pollMs: pollInterval ? intervalMs(pollInterval) : undefined,
  };
}

export function readSettings({ handlers }: SolrConfig): ReplicationSettings {
  const specs = [...handlers.values()].filter(({ className }) => className === 'ReplicationHandler');
  const args = new NamedList(specs.flatMap((spec) => spec.args.entries));
  const section = <T>(names: readonly string[], read: (params: Params) => T): T | undefined => {
    const list = names.map((name) => args.get(name)).find((value) => value instanceof NamedList);
    return list && paramsOf(list).bool('enable', true) ? read(paramsOf(list)) : undefined;
  };
  return {
    leader: section(['leader', 'master'], readLeader),
    follower: section(['follower', 'slave'], readFollower),
    usesOldNames: args.get('master') !== undefined || args.get('slave') !== undefined,
    maxNumberOfBackups: paramsOf(args).int('maxNumberOfBackups'),
  };
}
