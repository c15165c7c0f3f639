import './documents.css';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { solr } from '../../api.ts';
import { useCores } from '../../cores.ts';
import { counted, formatBytes } from '../../format.ts';
import { useAction, useLoad } from '../../hooks.ts';
import { Checkbox, Form, Select, TextInput } from '../../kit/controls.tsx';
import { Code } from '../../kit/data.tsx';
import { Badge, Note, Outcome } from '../../kit/feedback.tsx';
import { Card, Page } from '../../kit/layout.tsx';
import { link, type Route } from '../../router.ts';
import { DeleteDocuments } from './delete-documents.tsx';
import { type Excerpt, excerptFor, FORMATS, type Settings, upload } from './upload.ts';

interface Job {
  readonly id: number;
  readonly source: Blob;
  readonly state: 'waiting' | 'sending' | 'indexed' | 'failed';
  readonly share?: number;
  readonly error?: string;
  readonly excerpt?: readonly Excerpt[];
}

const TONES = { waiting: undefined, sending: 'info', indexed: 'good', failed: 'bad' } as const;
const FORMAT_OPTIONS = {
  '': 'Detect',
  ...Object.fromEntries(Object.entries(FORMATS).map(([key, { title }]) => [key, title])),
};
const PLACEHOLDER = '[\n  { "id": "1", "title": "A first document" }\n]';

function JobView({ source, state, share, error, excerpt = [] }: Job): VNode {
  return (
    <li class="stack">
      <div class="row">
        <b>{source instanceof File ? source.name : 'Pasted text'}</b>
        <span class="muted grow">{formatBytes(source.size)}</span>
        <Badge tone={TONES[state]}>{state}</Badge>
      </div>
      {state === 'sending' && <progress aria-label="Sent" value={share} />}
      {error && <Note tone="bad">{error}</Note>}
      {excerpt.length > 0 && (
        <Code>
          {excerpt.map(({ number, text, isFault }) => (
            <div class={isFault ? 'fault' : undefined}>
              <span class="muted">{String(number).padStart(4)}</span> {text}
            </div>
          ))}
        </Code>
      )}
      {error && (
        <p class="muted small">Documents before the fault may have been added. They show after the next commit.</p>
      )}
    </li>
  );
}

/** Sends sources one after another, in the order in which they were given. */
function useUploads(core: string, onSent: () => void): [readonly Job[], (source: Blob, settings: Settings) => void] {
  const [jobs, setJobs] = useState<readonly Job[]>([]);
  const queue = useRef({ count: 0, last: Promise.resolve() }).current;
  function add(source: Blob, settings: Settings): void {
    const id = queue.count++;
    const update = (change: Partial<Job>): void =>
      setJobs((all) => all.map((job) => (job.id === id ? { ...job, ...change } : job)));
    setJobs((all) => [{ id, source, state: 'waiting' }, ...all]);
    queue.last = queue.last.then(async () => {
      update({ state: 'sending', share: 0 });
      await upload(core, source, settings, (share) => update({ share })).then(
        () => update({ state: 'indexed' }),
        async ({ message }: Error) =>
          update({ state: 'failed', error: message, excerpt: await excerptFor(source, message).catch(() => []) }),
      );
      onSent();
    });
  }
  return [jobs, add];
}

export function Documents({ core }: Route): VNode {
  const { status, reload } = useCores();
  const key = useLoad((signal) => solr<{ uniqueKey?: string }>(`${core}/schema/uniquekey`, {}, { signal }), []);
  const [text, setText] = useState('');
  const [settings, setSettings] = useState<Settings>({ format: '', commit: true, overwrite: true });
  const [isOver, setOver] = useState(false);
  const [jobs, add] = useUploads(core, reload);
  const committing = useAction();
  const send = (sources: Iterable<Blob>): void =>
    [...sources].forEach((one) => add(one, { ...settings, uniqueKey: key.data?.uniqueKey }));
  const commit = (): Promise<string> =>
    solr(`${core}/update`, {}, { body: { commit: {} } })
      .then(reload)
      .then(() => 'Committed.');

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') send(event.dataTransfer.files);
  }
  return (
    <Page
      title="Documents"
      about="Add or replace documents, from text or from files."
      actions={
        <>
          <a href={link(core, 'query')}>{counted(status[core].index?.numDocs ?? 0, 'document')}</a>
          <button disabled={committing.isBusy} onClick={() => committing.run(commit)}>
            Commit now
          </button>
        </>
      }
    >
      <Outcome of={committing} />
      <div class="columns" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
        <Card>
          <Form onSubmit={() => send([new Blob([text])])}>
            <TextInput
              label="JSON, XML or CSV"
              rows={14}
              placeholder={PLACEHOLDER}
              isCode
              required
              value={text}
              onChange={setText}
            />
            <div class="row fields">
              <Select
                label="Format"
                options={FORMAT_OPTIONS}
                value={settings.format}
                onChange={(format) => setSettings({ ...settings, format })}
              />
              <Checkbox
                label="Commit"
                value={settings.commit}
                onChange={(on) => setSettings({ ...settings, commit: on })}
              />
              <Checkbox
                label="Overwrite"
                value={settings.overwrite}
                onChange={(on) => setSettings({ ...settings, overwrite: on })}
              />
            </div>
            <button class="primary">Index this text</button>
          </Form>
        </Card>
        <div class="stack">
          <label class={isOver ? 'drop-zone over' : 'drop-zone'}>
            <b>Drop files here, or choose some</b>
            <span class="muted">
              JSON, JSON Lines, XML and CSV hold documents. Of any other file, the text is extracted.
            </span>
            <input
              type="file"
              multiple
              class="visually-hidden"
              onChange={({ currentTarget }) => {
                send(currentTarget.files ?? []);
                currentTarget.value = '';
              }}
            />
          </label>
          {jobs.length > 0 && (
            <Card title="Uploads">
              <ul class="stack uploads" aria-live="polite">
                {jobs.map((job) => (
                  <JobView key={job.id} {...job} />
                ))}
              </ul>
            </Card>
          )}
          <DeleteDocuments core={core} onDeleted={reload} />
        </div>
      </div>
    </Page>
  );
}
