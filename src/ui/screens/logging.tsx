import './logging.css';
import type { VNode } from 'preact';
import { solr } from '../api.ts';
import { formatTime } from '../format.ts';
import { useAction, useLoad } from '../hooks.ts';
import { Select, Tabs, TextInput } from '../kit/controls.tsx';
import { Table } from '../kit/data.tsx';
import { Badge, Empty, Loaded, Outcome, type Tone } from '../kit/feedback.tsx';
import { Card, Fold, Page } from '../kit/layout.tsx';
import { link, navigate, replaceParams, type Route } from '../router.ts';

type Entry = Readonly<Record<'time' | 'level' | 'logger' | 'message' | 'core', string>>;

interface Logger {
  readonly name: string;
  readonly level: string;
  /** False when the level is inherited. */
  readonly set: boolean;
}

const PATH = 'admin/info/logging';
const LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR'];
const TONES: Readonly<Record<string, Tone>> = { INFO: 'info', WARN: 'warn', ERROR: 'bad' };

function Message({ message }: Entry): VNode {
  const [first, ...trace] = message.split('\n');
  return <div class="log-message mono">{trace.length > 0 ? <Fold title={first}>{trace.join('\n')}</Fold> : first}</div>;
}

function Messages({ params }: { params: URLSearchParams }): VNode {
  const threshold = params.get('threshold') ?? 'INFO';
  const filter = params.get('filter') ?? '';
  const answer = useLoad(
    (signal) => solr<{ history: { docs: Entry[] } }>(PATH, { since: 0, threshold }, { signal }),
    [threshold],
    { everyMs: 2000 },
  );
  const isWanted = (entry: Entry): boolean =>
    Object.values(entry).join(' ').toLowerCase().includes(filter.toLowerCase());
  return (
    <Card>
      <div class="row fields">
        <div class="grow">
          <TextInput
            label="Containing"
            type="search"
            value={filter}
            onChange={(text) => replaceParams({ filter: text })}
          />
        </div>
        <Select
          label="At least"
          options={LEVELS}
          value={threshold}
          onChange={(level) => replaceParams({ threshold: level })}
        />
      </div>
      <Loaded from={answer}>
        {({ history: { docs } }) =>
          docs.some(isWanted) ? (
            <Table
              rows={docs.filter(isWanted).reverse()}
              columns={[
                { title: 'Time', cell: ({ time }) => <time class="log-time muted small">{formatTime(time)}</time> },
                { title: 'Level', cell: ({ level }) => <Badge tone={TONES[level]}>{level}</Badge> },
                { title: 'Source', cell: ({ logger, core }) => `${logger} ${core}` },
                { title: 'Message', cell: Message },
              ]}
            />
          ) : (
            <Empty title="No such messages">New ones appear here as they are logged. “Levels” sets how much is.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}

function Levels(): VNode {
  const answer = useLoad((signal) => solr<{ loggers: Logger[] }>(PATH, {}, { signal }), []);
  const action = useAction();
  const setLevel = (name: string, level: string): Promise<void> =>
    action.run(() => solr(PATH, { set: `${name}:${level}` }, { method: 'POST' }).then(() => void answer.reload()));
  const picker = ({ name, level, set }: Logger): VNode => (
    <Tabs
      label={`Level of ${name}`}
      value={set ? level : 'unset'}
      options={{ unset: 'Default', ...Object.fromEntries([...LEVELS, 'OFF'].map((one) => [one, one])) }}
      onChange={(next) => setLevel(name, next)}
    />
  );
  return (
    <Card>
      <Outcome of={action} />
      <Loaded from={answer}>
        {({ loggers }) => (
          <Table
            rows={loggers}
            columns={[
              { title: 'Logger', cell: ({ name }) => <code>{name}</code> },
              { title: 'Logs from', cell: ({ level }) => <Badge tone={TONES[level]}>{level}</Badge> },
              { title: 'Setting, until the next start', cell: picker },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function Logging({ rest, params }: Route): VNode {
  const view = rest === 'level' ? 'logging/level' : 'logging';
  const views = { logging: 'Messages', 'logging/level': 'Levels' };
  return (
    <Page
      title="Logging"
      about={view === 'logging' ? 'The latest messages, newest first.' : 'How much each part of the server logs.'}
      actions={<Tabs label="View" value={view} options={views} onChange={(next) => navigate(link('', next))} />}
    >
      {view === 'logging' ? <Messages params={params} /> : <Levels />}
    </Page>
  );
}
