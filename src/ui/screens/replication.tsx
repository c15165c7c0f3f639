import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Query, solr } from '../api.ts';
import { formatBytes, formatTime } from '../format.ts';
import { useAction, useLoad } from '../hooks.ts';
import { FormDialog, TextInput } from '../kit/controls.tsx';
import { Facts, Stats } from '../kit/data.tsx';
import { Loaded, Note, Outcome } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import type { Route } from '../router.ts';

interface Version {
  readonly indexVersion: number;
  readonly generation: number;
}

interface LeaderDetails {
  readonly confFiles?: string;
  readonly replicationEnabled: string;
}

interface FollowerDetails {
  readonly leaderUrl?: string;
  readonly masterUrl?: string;
  readonly leaderDetails?: Version;
  readonly masterDetails?: Version;
  readonly pollInterval?: string;
  readonly nextExecutionAt?: string;
  readonly indexReplicatedAt?: string;
  readonly lastCycleBytesDownloaded?: string;
  readonly timesIndexReplicated: number;
  readonly timesFailed: number;
  readonly lastError?: string;
  readonly isPollingDisabled: string;
  readonly isReplicating: string;
  readonly bytesDownloaded?: string;
}

interface Details extends Version {
  readonly indexSize: string;
  readonly leader?: LeaderDetails;
  readonly master?: LeaderDetails;
  readonly follower?: FollowerDetails;
  readonly slave?: FollowerDetails;
  readonly backup?: { status: string; directoryName?: string; startTime?: string; exception?: string };
}

interface Part<T> {
  readonly of: T;
  /** A button that sends a command. */
  button(label: string, command: string): VNode;
}

function Leader({ of: { confFiles, replicationEnabled }, button }: Part<LeaderDetails>): VNode {
  const isOn = replicationEnabled === 'true';
  const action = isOn
    ? button('Disable replication', 'disablereplication')
    : button('Enable replication', 'enablereplication');
  return (
    <Card title="Leader" actions={action}>
      <Facts of={{ 'Followers get': isOn ? 'Every hard commit' : 'Nothing', 'Config files': confFiles ?? 'None' }} />
    </Card>
  );
}

function Standing({ of, own }: { of: FollowerDetails; own: Version }): VNode {
  const leader = of.leaderDetails ?? of.masterDetails;
  if (of.isReplicating === 'true') return <Note>Fetching: {formatBytes(Number(of.bytesDownloaded))} so far.</Note>;
  if (of.lastError) return <Note tone="bad">{of.lastError}</Note>;
  if (!leader) return <Note tone="warn">The leader does not answer.</Note>;
  const isCurrent = leader.indexVersion === own.indexVersion && leader.generation === own.generation;
  return isCurrent ? (
    <Note tone="good">In step with the leader.</Note>
  ) : (
    <Note tone="warn">The leader has another commit.</Note>
  );
}

function Follower({ of, own, button }: Part<FollowerDetails> & { own: Version }): VNode {
  const { indexReplicatedAt: fetchedAt, nextExecutionAt: nextAt } = of;
  return (
    <Card title="Follower">
      <Standing of={of} own={own} />
      <Facts
        of={{
          Leader: <code>{of.leaderUrl ?? of.masterUrl}</code>,
          Polls: nextAt ? `Every ${of.pollInterval}, next at ${formatTime(nextAt)}` : 'Only when asked',
          'Last fetch': fetchedAt
            ? `${formatTime(fetchedAt)}, ${formatBytes(Number(of.lastCycleBytesDownloaded))}`
            : 'None',
          Fetches: `${of.timesIndexReplicated} done, ${of.timesFailed} failed`,
        }}
      />
      <div class="row">
        {of.isReplicating === 'true' ? button('Abort', 'abortfetch') : button('Replicate now', 'fetchindex')}
        {of.pollInterval &&
          (of.isPollingDisabled === 'true'
            ? button('Enable polling', 'enablepoll')
            : button('Disable polling', 'disablepoll'))}
      </div>
    </Card>
  );
}

function Backups({ of, send }: { of: Details['backup']; send(query: Query): Promise<void> }): VNode {
  const [command, setCommand] = useState<'backup' | 'restore'>();
  const [name, setName] = useState('');
  const [isRestored, setRestored] = useState(false);
  const isRestore = command === 'restore';
  const submit = (): Promise<void> =>
    send({ command, name: name || undefined, wait: isRestore }).then(() => setRestored(isRestore));
  return (
    <Card title="Backups">
      {of?.exception && <Note tone="bad">{of.exception}</Note>}
      {isRestored && <Note tone="good">The backup has been restored.</Note>}
      <Facts
        of={{
          'Last backup': of?.startTime
            ? `${of.directoryName}, ${formatTime(of.startTime)}: ${of.status}`
            : 'None since the start',
        }}
      />
      <div class="row">
        <button onClick={() => setCommand('backup')}>Back up…</button>
        <button onClick={() => setCommand('restore')}>Restore…</button>
      </div>
      {command && (
        <FormDialog
          title={isRestore ? 'Restore a backup' : 'Back up the last commit'}
          verb={isRestore ? 'Restore' : 'Back up'}
          isDangerous={isRestore}
          onSubmit={submit}
          onClose={() => setCommand(undefined)}
        >
          {isRestore && <p>This replaces every document of the core with those of the backup.</p>}
          <TextInput
            label="Name"
            value={name}
            onChange={setName}
            hint={
              isRestore
                ? 'Leave it empty for the newest backup without a name.'
                : 'Leave it empty to name it by the time.'
            }
          />
        </FormDialog>
      )}
    </Card>
  );
}

export function Replication({ core }: Route): VNode {
  const path = `${core}/replication`;
  const answer = useLoad((signal) => solr<{ details: Details }>(path, { command: 'details' }, { signal }), [], {
    everyMs: 2000,
  });
  const action = useAction();
  const send = (query: Query): Promise<void> => solr(path, query, { method: 'POST' }).then(answer.reload);
  const button = (label: string, command: string): VNode => (
    <button onClick={() => action.run(() => send({ command }).then(() => undefined))}>{label}</button>
  );
  return (
    <Page title="Replication" about="Copies of this core: on followers, and in backups.">
      <Outcome of={action} />
      <Loaded from={answer}>
        {({ details }) => {
          const { indexVersion, generation, indexSize, master, slave, leader = master, follower = slave } = details;
          return (
            <>
              <Stats
                of={{
                  'Last commit': indexVersion ? formatTime(indexVersion) : 'None',
                  Generation: generation,
                  Size: indexSize,
                }}
              />
              <div class="columns">
                {follower && <Follower of={follower} own={details} button={button} />}
                {leader && <Leader of={leader} button={button} />}
                <Backups of={details.backup} send={send} />
              </div>
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
