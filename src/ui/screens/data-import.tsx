import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { send, solr, urlOf, withParams } from '../api.ts';
import { useAction, useLoad } from '../hooks.ts';
import { Checkbox, Form, Select, TextInput } from '../kit/controls.tsx';
import { Code, Facts } from '../kit/data.tsx';
import { Badge, Empty, ErrorNote, Loaded, Note, Outcome } from '../kit/feedback.tsx';
import { Card, Fold, Page } from '../kit/layout.tsx';
import type { Route } from '../router.ts';

interface ImportAnswer {
  readonly status: 'idle' | 'busy';
  readonly statusMessages: Readonly<Record<string, string | undefined>>;
  readonly entities?: readonly string[];
  readonly documents?: readonly object[];
}

const POLL_MS = { busy: 500, idle: 5000 } as const;
const COMMANDS = { 'full-import': 'Full import', 'delta-import': 'Delta import' };

async function importHandlers(core: string): Promise<string[]> {
  type Handlers = { config: { requestHandler: Record<string, { class: string }> } };
  const { config } = await solr<Handlers>(`${core}/config/requestHandler`);
  return Object.entries(config.requestHandler).flatMap(([name, handler]) =>
    handler.class.endsWith('DataImportHandler') ? name : [],
  );
}

function Status({ status, statusMessages }: ImportAnswer): VNode {
  const { '': summary, Error: error, Warnings: warnings, ...figures } = statusMessages;
  return (
    <Card title="Status" actions={<Badge tone={status === 'busy' ? 'info' : undefined}>{status}</Badge>}>
      {summary && <Note tone={error ? 'bad' : figures.Aborted ? 'warn' : 'good'}>{summary}</Note>}
      {error && <Note tone="bad">{error}</Note>}
      {warnings?.split('\n').map((warning) => (
        <Note tone="warn">{warning}</Note>
      ))}
      {Object.keys(figures).length > 0 ? (
        <Facts of={figures} />
      ) : (
        <p class="muted">No import has run since the server started.</p>
      )}
    </Card>
  );
}

function Importer({ path }: { path: string }): VNode {
  const [command, setCommand] = useState('full-import');
  const [entity, setEntity] = useState('');
  const [clean, setClean] = useState(true);
  const [commit, setCommit] = useState(true);
  const [custom, setCustom] = useState('');
  const [preview, setPreview] = useState<readonly object[]>();
  const [isBusy, setBusy] = useState(false);
  const action = useAction();
  const config = useLoad(async () => {
    const { entities = [] } = await solr<ImportAnswer>(path, { command: 'reload-config' });
    return { entities, text: await send(urlOf(`/solr/${path}`, { command: 'show-config' })) };
  }, [path]);
  const status = useLoad(
    async (signal) => {
      const answer = await solr<ImportAnswer>(path, { command: 'status' }, { signal });
      setBusy(answer.status === 'busy');
      return answer;
    },
    [path],
    { everyMs: isBusy ? POLL_MS.busy : POLL_MS.idle },
  );
  const run = (changes: Readonly<Record<string, string | boolean>>): Promise<void> =>
    action.run(async () => {
      const params = withParams(new URLSearchParams(custom), {
        command,
        entity: entity || undefined,
        clean,
        commit,
        ...changes,
      });
      setPreview((await solr<ImportAnswer>(path, params, { method: 'POST' }).finally(status.reload)).documents);
      return undefined;
    });
  const chooseCommand = (chosen: string): void => {
    setCommand(chosen);
    // Cleaning in a delta import would leave only the changed documents.
    setClean(chosen === 'full-import');
  };
  const entities = Object.fromEntries([['', 'All'], ...(config.data?.entities ?? []).map((name) => [name, name])]);
  return (
    <>
      <ErrorNote error={config.error} />
      <Card>
        <Form onSubmit={() => run({})}>
          <Select label="Command" value={command} options={COMMANDS} onChange={chooseCommand} />
          <Select label="Entity" value={entity} options={entities} onChange={setEntity} />
          <TextInput
            label="Further parameters"
            value={custom}
            onChange={setCustom}
            placeholder="rows=100&region=north"
            isCode
          />
          <Checkbox label="Delete the documents that this import does not bring" value={clean} onChange={setClean} />
          <Checkbox label="Commit at the end" value={commit} onChange={setCommit} />
          <div class="row">
            <button class="primary" disabled={isBusy || action.isBusy}>
              Import
            </button>
            <button
              type="button"
              disabled={isBusy || action.isBusy}
              onClick={() => run({ debug: true, commit: false })}
            >
              Preview
            </button>
            <button type="button" disabled={!isBusy} onClick={() => run({ command: 'abort' })}>
              Abort
            </button>
          </div>
          <Outcome of={action} />
        </Form>
      </Card>
      {preview ? (
        <Card title="Preview">
          <p class="muted">The first documents that an import would add. The index is unchanged.</p>
          {status.data?.statusMessages.Error && <Note tone="bad">{status.data.statusMessages.Error}</Note>}
          <Code>{JSON.stringify(preview, null, 2)}</Code>
        </Card>
      ) : (
        <Loaded from={status}>{(answer) => <Status {...answer} />}</Loaded>
      )}
      {config.data && (
        <Fold title="Configuration">
          <Code>{config.data.text}</Code>
        </Fold>
      )}
    </>
  );
}

export function DataImport({ core }: Route): VNode {
  const handlers = useLoad(() => importHandlers(core), [core]);
  const [chosen, setChosen] = useState('');
  return (
    <Page title="Dataimport" about="Fill the core from databases, files and feeds.">
      <Loaded from={handlers}>
        {(names) => {
          if (names.length === 0)
            return (
              <Empty title="This core has no import handler">Declare a DataImportHandler in its solrconfig.xml.</Empty>
            );
          const name = names.includes(chosen) ? chosen : names[0];
          return (
            <>
              {names.length > 1 && <Select label="Handler" value={name} options={names} onChange={setChosen} />}
              <Importer key={core + name} path={core + name} />
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
