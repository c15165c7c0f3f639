import './schema.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { solr } from '../../api.ts';
import { loadCores } from '../../cores.ts';
import { useLoad } from '../../hooks.ts';
import { FormDialog, Tabs, TextInput } from '../../kit/controls.tsx';
import { Empty, Loaded } from '../../kit/feedback.tsx';
import { Card, Page } from '../../kit/layout.tsx';
import { PickList } from '../../kit/pick-list.tsx';
import { link, navigate, type Route } from '../../router.ts';
import { type CopyRule, type Declaration, loadSchema, type Schema } from '../../schema.ts';
import { Analyzers, Properties } from './details.tsx';
import { CopyEditor, Deleter, Editor, type EditorProps, type Kind, KINDS } from './editors.tsx';
import { RebuildNote } from './rebuild.tsx';
import { Terms } from './terms.tsx';

const TABS: Readonly<Record<Kind, string>> = { field: 'Fields', 'dynamic-field': 'Dynamic', type: 'Types' };
const STATUS_EVERY_MS = 1000;

interface Open {
  readonly Dialog: (props: EditorProps) => VNode;
  readonly existing?: Declaration;
}

const copyDeleter =
  ({ source, dest }: CopyRule): Open['Dialog'] =>
  ({ apply, onClose }) => (
    <FormDialog
      title="Stop copying"
      verb="Stop"
      isDangerous
      onSubmit={() => apply('delete-copy-field', { source, dest })}
      onClose={onClose}
    >
      <p>
        The values of {source} will no longer be indexed in {dest}.
      </p>
    </FormDialog>
  );

function Browser({ core, params, schema, reload }: Route & { schema: Schema; reload(): void }): VNode {
  const status = useLoad((signal) => loadCores(signal, core), [schema], { everyMs: STATUS_EVERY_MS }).data?.status[
    core
  ];
  const [filter, setFilter] = useState('');
  const [open, setOpen] = useState<Open>();
  const kind = (Object.keys(KINDS) as Kind[]).find((one) => params.has(one)) ?? 'field';
  const { noun, list, command: kindCommand } = KINDS[kind];
  const all: readonly Declaration[] = kind === 'field' ? schema.allFields : schema[list];
  const name = params.get(kind) || (all.find((one) => !one.name.startsWith('_')) ?? all.at(0))?.name;
  const shown = all.find((one) => one.name === name);
  const existing = schema[list].find((one) => one.name === name);

  async function apply(command: string, argument: Partial<Declaration>): Promise<void> {
    await solr(`${core}/schema`, {}, { body: { [command]: argument } });
    reload();
    if (command === `add-${kindCommand}`) navigate(link(core, 'schema', { [kind]: argument.name }));
    if (command === `delete-${kindCommand}`) navigate(link(core, 'schema', { [kind]: '' }));
  }
  const opener = (label: string, Dialog: Open['Dialog']): VNode => (
    <button class="small" onClick={() => setOpen({ Dialog, existing })}>
      {label}
    </button>
  );
  const actions = (
    <>
      <a href={link(core, 'analysis', { [kind === 'type' ? 'analysis.fieldtype' : 'analysis.fieldname']: name })}>
        Analyze
      </a>
      {existing && opener('Change', Editor)}
      {existing && kind !== 'type' && opener('Copy to…', CopyEditor)}
      {existing && opener('Delete', Deleter)}
    </>
  );
  const picks = all
    .filter((one) => one.name.toLowerCase().includes(filter.toLowerCase()))
    .map((one) => ({
      label: one.name,
      note: one.type ?? one.class?.replace(/.*\./, ''),
      href: link(core, 'schema', { [kind]: one.name }),
      isCurrent: one === shown,
    }));
  return (
    <>
      <RebuildNote rebuild={status?.rebuild} />
      <div class="split">
        <Card>
          <Tabs
            label="Kind"
            value={kind}
            options={TABS}
            onChange={(next) => navigate(link(core, 'schema', { [next]: '' }))}
          />
          <TextInput label="Filter by name" type="search" value={filter} onChange={setFilter} />
          <PickList label={TABS[kind]} picks={picks} />
          <button onClick={() => setOpen({ Dialog: Editor })}>Add a {noun}</button>
        </Card>
        {shown ? (
          <div class="stack">
            <Card title={shown.name} actions={actions}>
              <Properties
                {...{ core, schema, kind, shown }}
                onDeleteCopy={(rule) => setOpen({ Dialog: copyDeleter(rule) })}
              />
            </Card>
            {kind === 'field' && <Terms key={name} core={core} field={shown.name} version={status?.index?.version} />}
            <Analyzers type={kind === 'type' ? shown : schema.fieldTypes.find((type) => type.name === shown.type)} />
          </div>
        ) : (
          <Empty title={name ? `There is no ${noun} named “${name}”` : `No ${noun}s yet`}>
            Choose one from the list, or add one.
          </Empty>
        )}
      </div>
      {open && <open.Dialog {...{ schema, kind, apply }} existing={open.existing} onClose={() => setOpen(undefined)} />}
    </>
  );
}

export function SchemaScreen(route: Route): VNode {
  const schema = useLoad((signal) => loadSchema(route.core, signal), []);
  return (
    <Page title="Schema" about="Fields, their types and their terms. After a change, the index rebuilds itself.">
      <Loaded from={schema}>{(loaded) => <Browser {...route} schema={loaded} reload={schema.reload} />}</Loaded>
    </Page>
  );
}
