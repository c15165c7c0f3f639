// Dialogs that each send one command to the Schema API.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { FormDialog, Select, TextInput } from '../../kit/controls.tsx';
import { type Declaration, namesOf, type Schema } from '../../schema.ts';

export const KINDS = {
  field: { noun: 'field', command: 'field', list: 'fields' },
  'dynamic-field': { noun: 'dynamic field', command: 'dynamic-field', list: 'dynamicFields' },
  type: { noun: 'type', command: 'field-type', list: 'fieldTypes' },
} as const;

/** Also the parameter that names one in a link. */
export type Kind = keyof typeof KINDS;

export interface EditorProps {
  readonly schema: Schema;
  readonly kind: Kind;
  /** Absent when one is added. */
  readonly existing?: Declaration;
  apply(command: string, argument: object): Promise<unknown>;
  onClose(): void;
}

const FLAGS = ['indexed', 'stored', 'docValues', 'multiValued', 'required', 'omitNorms'];
const FLAG_VALUES = { '': 'As its type', true: 'Yes', false: 'No' };
const NEW_TYPE = {
  name: 'text_folded',
  class: 'solr.TextField',
  analyzer: { tokenizer: { name: 'standard' }, filters: [{ name: 'lowercase' }, { name: 'asciiFolding' }] },
};

function dialogOf(
  { kind, existing, apply, onClose }: EditorProps,
  read: () => object,
): Omit<Parameters<typeof FormDialog>[0], 'children'> {
  const { noun, command } = KINDS[kind];
  return {
    title: existing ? `Change ${existing.name}` : `Add a ${noun}`,
    verb: existing ? 'Save' : 'Add',
    onSubmit: async () => apply(`${existing ? 'replace' : 'add'}-${command}`, read()),
    onClose,
  };
}

function FieldEditor(props: EditorProps): VNode {
  const { schema, kind, existing } = props;
  const types = namesOf(schema.fieldTypes);
  const [field, setField] = useState<Declaration>(
    existing ?? { name: '', type: types.includes('string') ? 'string' : types[0] },
  );
  const bind = (
    name: string,
    read: (text: string) => unknown = String,
  ): { value: string; onChange(text: string): void } => ({
    value: String(field[name] ?? ''),
    onChange: (text) => setField((last) => ({ ...last, [name]: text === '' ? undefined : read(text) })),
  });
  return (
    <FormDialog {...dialogOf(props, () => field)}>
      {!existing && (
        <TextInput label="Name" placeholder={kind === 'field' ? undefined : '*_suffix'} required {...bind('name')} />
      )}
      <Select label="Type" options={types} {...bind('type')} />
      <div class="flag-grid">
        {FLAGS.map((flag) => (
          <Select key={flag} label={flag} options={FLAG_VALUES} {...bind(flag, (text) => text === 'true')} />
        ))}
      </div>
      {kind === 'field' && <TextInput label="Default value" {...bind('default')} />}
    </FormDialog>
  );
}

function TypeEditor(props: EditorProps): VNode {
  const [text, setText] = useState(JSON.stringify(props.existing ?? NEW_TYPE, null, 2));
  return (
    <FormDialog {...dialogOf(props, () => JSON.parse(text) as object)}>
      <TextInput
        label="Definition"
        hint="As the Schema API takes it."
        rows={18}
        isCode
        value={text}
        onChange={setText}
      />
    </FormDialog>
  );
}

export const Editor = (props: EditorProps): VNode =>
  props.kind === 'type' ? <TypeEditor {...props} /> : <FieldEditor {...props} />;

export function Deleter({ kind, existing, apply, onClose }: EditorProps): VNode {
  const { noun, command } = KINDS[kind];
  const name = existing?.name;
  return (
    <FormDialog
      title={`Delete ${name}`}
      verb="Delete"
      isDangerous
      onSubmit={() => apply(`delete-${command}`, { name })}
      onClose={onClose}
    >
      <p>The {noun} leaves the schema, and requests can no longer use it.</p>
    </FormDialog>
  );
}

export function CopyEditor({ schema, existing, apply, onClose }: EditorProps): VNode {
  const [dest, setDest] = useState('');
  const source = existing?.name;
  return (
    <FormDialog
      title={`Copy ${source}`}
      verb="Add"
      onSubmit={() => apply('add-copy-field', { source, dest })}
      onClose={onClose}
    >
      <TextInput label="To field" suggestions={namesOf(schema.allFields)} required value={dest} onChange={setDest} />
    </FormDialog>
  );
}
