// Form controls. Each has a label, and reports its new value instead of an event.
import './controls.css';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { useAction } from '../hooks.ts';
import { ErrorNote } from './feedback.tsx';
import { Dialog } from './layout.tsx';

interface Control<T> {
  readonly label: string;
  readonly value: T;
  onChange(value: T): void;
}

/** Values, or labels by value. */
type Options = readonly string[] | Readonly<Record<string, string>>;

const entriesOf = (options: Options): [value: string, label: string][] =>
  Array.isArray(options) ? options.map((value: string) => [value, value]) : Object.entries(options);

interface TextProps extends Control<string> {
  readonly placeholder?: string;
  readonly hint?: string;
  readonly type?: 'text' | 'search' | 'number' | 'password' | 'date';
  /** Makes it a text area. */
  readonly rows?: number;
  readonly suggestions?: readonly string[];
  readonly isCode?: boolean;
  readonly required?: boolean;
}

export function TextInput({ label, onChange, hint, type, rows, suggestions, isCode, ...rest }: TextProps): VNode {
  const id = useId();
  const shared = {
    ...rest,
    id,
    class: isCode ? 'mono' : undefined,
    spellcheck: false,
    'aria-describedby': hint && `${id}-hint`,
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows ? (
        <textarea {...shared} rows={rows} />
      ) : (
        <input {...shared} type={type as 'text'} list={suggestions && `${id}-list`} autocapitalize="off" />
      )}
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
      {hint && (
        <span id={`${id}-hint`} class="muted small">
          {hint}
        </span>
      )}
    </div>
  );
}

interface SelectProps extends Control<string> {
  readonly options?: Options;
  readonly groups?: Readonly<Record<string, Options>>;
}

export function Select({ label, value, onChange, options = [], groups = {} }: SelectProps): VNode {
  const id = useId();
  const render = (some: Options): VNode[] =>
    entriesOf(some).map(([one, text]) => (
      <option key={one} value={one}>
        {text}
      </option>
    ));
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {render(options)}
        {Object.entries(groups).map(([name, members]) => (
          <optgroup key={name} label={name}>
            {render(members)}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

export function Checkbox({ label, value, onChange }: Control<boolean>): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** One of a few views. */
export function Tabs({ label, value, onChange, options }: Control<string> & { options: Options }): VNode {
  return (
    <div class="tabs" role="group" aria-label={label}>
      {entriesOf(options).map(([one, text]) => (
        <button key={one} type="button" aria-pressed={one === value} onClick={() => onChange(one)}>
          {text}
        </button>
      ))}
    </div>
  );
}

/** Enter submits it, and so does Ctrl+Enter in a text area. */
export function Form({ onSubmit, children }: { onSubmit(): unknown; children: ComponentChildren }): VNode {
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        event.currentTarget.requestSubmit();
      }}
    >
      {children}
    </form>
  );
}

interface FormDialogProps {
  readonly title: string;
  /** The label of the button that does it. */
  readonly verb: string;
  readonly isDangerous?: boolean;
  /** The dialog closes if this succeeds, and shows the error if not. */
  onSubmit(): Promise<unknown>;
  onClose(): void;
  readonly children: ComponentChildren;
}

export function FormDialog({ title, verb, isDangerous, onSubmit, onClose, children }: FormDialogProps): VNode {
  const action = useAction();
  return (
    <Dialog title={title} onClose={onClose}>
      <Form onSubmit={() => action.run(() => onSubmit().then(() => void onClose()))}>
        {children}
        <ErrorNote error={action.error} />
        <div class="row end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button class={isDangerous ? 'danger' : 'primary'} disabled={action.isBusy}>
            {verb}
          </button>
        </div>
      </Form>
    </Dialog>
  );
}

const COPIED_MS = 1500;

/** Browsers give the clipboard only to secure pages and localhost. Elsewhere there is no button. */
export function CopyButton({ text, label = 'Copy' }: { text: string; label?: string }): VNode | null {
  const [isCopied, setCopied] = useState(false);
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text);
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  }
  return isSecureContext ? (
    <button type="button" class="small" onClick={copy}>
      {isCopied ? 'Copied' : label}
    </button>
  ) : null;
}
