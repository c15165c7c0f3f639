import './layout.css';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

interface Titled {
  readonly title?: string;
  /** Buttons and the like, beside the title. */
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** The frame of every screen. */
export function Page({ title, about, actions, children }: Titled & { title: string; about?: string }): VNode {
  return (
    <>
      <div class="row spread">
        <div>
          <h1>{title}</h1>
          {about && <p class="muted">{about}</p>}
        </div>
        <div class="row">{actions}</div>
      </div>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: Titled): VNode {
  return (
    <section class="card stack" aria-label={title}>
      {(title || actions) && (
        <div class="row spread">
          {title && <h2>{title}</h2>}
          <div class="row">{actions}</div>
        </div>
      )}
      {children}
    </section>
  );
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: Titled & { title: string; onClose(): void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing, unlike removing, gives the focus back.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} class="card" aria-labelledby={id} onCancel={onClose}>
      <div class="stack">
        <h2 id={id}>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}

/** A part that is folded away until asked for. */
export function Fold({ title, isOpen, children }: Titled & { title: string; isOpen?: boolean }): VNode {
  const startsOpen = useRef(isOpen).current;
  return (
    <details class="fold" open={startsOpen}>
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}
