import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Query, solr } from '../api.ts';
import { useCores } from '../cores.ts';
import { formatBytes, formatNumber } from '../format.ts';
import { useAction } from '../hooks.ts';
import { Checkbox, FormDialog, Select, TextInput } from '../kit/controls.tsx';
import { Table } from '../kit/data.tsx';
import { Empty, Note, Outcome } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import { link } from '../router.ts';

interface DialogProps {
  readonly core: string;
  readonly others: readonly string[];
  call(query: Query): Promise<unknown>;
  onClose(): void;
}

function Create({ call, onClose }: DialogProps): VNode {
  const [name, setName] = useState('');
  const [configSet, setConfigSet] = useState('_default');
  const [instanceDir, setInstanceDir] = useState('');
  const submit = (): Promise<unknown> =>
    call({ action: 'CREATE', name, configSet: configSet || undefined, instanceDir: instanceDir || undefined });
  return (
    <FormDialog title="New core" verb="Create" onSubmit={submit} onClose={onClose}>
      <TextInput label="Name" value={name} onChange={setName} required />
      <TextInput
        label="Configset"
        value={configSet}
        onChange={setConfigSet}
        hint="Leave it empty if the core's directory already has a conf folder."
      />
      <TextInput label="Directory" value={instanceDir} onChange={setInstanceDir} placeholder={name} />
    </FormDialog>
  );
}

function Rename({ core, call, onClose }: DialogProps): VNode {
  const [other, setOther] = useState(core);
  return (
    <FormDialog
      title={`Rename ${core}`}
      verb="Rename"
      onSubmit={() => call({ action: 'RENAME', core, other })}
      onClose={onClose}
    >
      <TextInput label="New name" value={other} onChange={setOther} required />
    </FormDialog>
  );
}

function Swap({ core, others, call, onClose }: DialogProps): VNode {
  const [other, setOther] = useState(others[0]);
  return (
    <FormDialog
      title={`Swap ${core}`}
      verb="Swap"
      onSubmit={() => call({ action: 'SWAP', core, other })}
      onClose={onClose}
    >
      <Select label="Exchange names with" value={other} options={others} onChange={setOther} />
    </FormDialog>
  );
}

function Unload({ core, call, onClose }: DialogProps): VNode {
  const [deleteInstanceDir, setDeletes] = useState(false);
  return (
    <FormDialog
      title={`Unload ${core}`}
      verb={deleteInstanceDir ? 'Unload and delete' : 'Unload'}
      isDangerous
      onSubmit={() => call({ action: 'UNLOAD', core, deleteInstanceDir })}
      onClose={onClose}
    >
      <p>The core stops answering requests. Its files stay, unless you delete them.</p>
      <Checkbox label="Delete its directory, with all its documents" value={deleteInstanceDir} onChange={setDeletes} />
    </FormDialog>
  );
}

const DIALOGS = { Create, Rename, Swap, Unload };

export function CoreAdmin(): VNode {
  const { status, initFailures, reload } = useCores();
  const [open, setOpen] = useState<{ dialog: keyof typeof DIALOGS; core: string }>();
  const action = useAction();
  const names = Object.keys(status).sort();
  const call = (query: Query): Promise<unknown> => solr('admin/cores', query, { method: 'POST' }).finally(reload);
  const reloadCore = (core: string): Promise<void> =>
    action.run(() => call({ action: 'RELOAD', core }).then(() => `Reloaded ${core}.`));

  const buttons = (core: string, dialogs: readonly (keyof typeof DIALOGS)[]): VNode => (
    <div class="row">
      <button class="small" aria-label={`Reload ${core}`} disabled={action.isBusy} onClick={() => reloadCore(core)}>
        Reload
      </button>
      {dialogs.map((dialog) => (
        <button class="small" aria-label={`${dialog} ${core}`} onClick={() => setOpen({ dialog, core })}>
          {dialog}
        </button>
      ))}
    </div>
  );
  const OpenDialog = open && DIALOGS[open.dialog];
  return (
    <Page
      title="Cores"
      about="Each core is an index with its own schema and configuration."
      actions={
        <button class="primary" onClick={() => setOpen({ dialog: 'Create', core: '' })}>
          New core
        </button>
      }
    >
      <Outcome of={action} />
      {Object.entries(initFailures).map(([core, reason]) => (
        <Card key={core} title={`${core} failed to load`} actions={buttons(core, ['Unload'])}>
          <Note tone="bad">{reason}</Note>
        </Card>
      ))}
      {names.length === 0 ? (
        <Empty title="No cores yet">Choose “New core” to make one that learns its fields from your documents.</Empty>
      ) : (
        <Card>
          <Table
            rows={names.map((name) => status[name])}
            columns={[
              { title: 'Core', cell: ({ name }) => <a href={link(name)}>{name}</a> },
              { title: 'Documents', isNumber: true, cell: ({ index }) => index && formatNumber(index.numDocs) },
              { title: 'Size', isNumber: true, cell: ({ index }) => index && formatBytes(index.sizeInBytes) },

              {
                title: 'Actions',
                cell: ({ name }) =>
                  buttons(name, names.length > 1 ? ['Rename', 'Swap', 'Unload'] : ['Rename', 'Unload']),
              },
            ]}
          />
        </Card>
      )}
      {OpenDialog && (
        <OpenDialog
          core={open.core}
          others={names.filter((name) => name !== open.core)}
          call={call}
          onClose={() => setOpen(undefined)}
        />
      )}
    </Page>
  );
}
