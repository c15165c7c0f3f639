import './feedback.css';
import type { ComponentChildren, VNode } from 'preact';
import type { Action, Load } from '../hooks.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'info';

export function Note({ tone = 'info', children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return (
    <div class={`note ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function ErrorNote({ error }: { error?: Error }): VNode | null {
  return error ? <Note tone="bad">{error.message}</Note> : null;
}

export function Badge({ tone, children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone ?? 'plain'}`}>{children}</span>;
}

/** Says that there is nothing here, and what to do about it. */
export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p class="muted">{children}</p>
    </div>
  );
}

interface LoadedProps<T> {
  readonly from: Load<T>;
  /** Shows the last answer under an error, too. */
  readonly keepsStale?: boolean;
  children(data: T): ComponentChildren;
}

export function Loaded<T>({ from: { data, error, isLoading }, keepsStale, children }: LoadedProps<T>): VNode {
  return (
    <>
      <ErrorNote error={error} />
      {data !== undefined && (keepsStale || !error) && children(data)}
      {data === undefined && isLoading && <p class="loading muted">Loading…</p>}
    </>
  );
}

export function Outcome({ of: { error, message } }: { of: Action }): VNode {
  return message ? <Note tone="good">{message}</Note> : <ErrorNote error={error} />;
}
