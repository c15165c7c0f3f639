import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Form, TextInput } from '../kit/controls.tsx';
import { pushParams } from '../router.ts';

/** Sets `q` in the address. `children` are further controls. */
export function SearchBox({ query, children }: { query: string; children?: ComponentChildren }): VNode {
  const [draft, setDraft] = useState(query);
  useLayoutEffect(() => setDraft(query), [query]);
  return (
    <Form onSubmit={() => pushParams({ q: draft || undefined, start: undefined, cluster: undefined })}>
      <div class="row fields" role="search">
        <div class="grow">
          <TextInput label="Search for" type="search" placeholder="Everything" value={draft} onChange={setDraft} />
        </div>
        {children}
        <button class="primary">Search</button>
      </div>
    </Form>
  );
}
