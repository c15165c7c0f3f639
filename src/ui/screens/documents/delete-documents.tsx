import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { solr } from '../../api.ts';
import { counted } from '../../format.ts';
import { useAction } from '../../hooks.ts';
import { Form, FormDialog, TextInput } from '../../kit/controls.tsx';
import { Outcome } from '../../kit/feedback.tsx';
import { Card } from '../../kit/layout.tsx';
import type { SearchAnswer } from '../../search/model.ts';

/** Counts what a query matches, and asks before deleting it. */
export function DeleteDocuments({ core, onDeleted }: { core: string; onDeleted(): void }): VNode {
  const [query, setQuery] = useState('');
  const [count, setCount] = useState<number>();
  const action = useAction();
  async function countMatches(): Promise<string | undefined> {
    const { response } = await solr<SearchAnswer>(`${core}/select`, { q: query, defType: 'lucene', rows: 0 });
    if (!response?.numFound) return 'No document matches, so there is nothing to delete.';
    setCount(response.numFound);
    return undefined;
  }
  async function deleteMatches(): Promise<void> {
    await solr(`${core}/update`, { commit: true }, { body: { delete: { query } } });
    onDeleted();
    await action.run(async () => 'Deleted.');
  }
  return (
    <Card title="Delete by query">
      <Form onSubmit={() => action.run(countMatches)}>
        <div class="row fields">
          <div class="grow">
            <TextInput
              label="Documents that match"
              placeholder="id:42"
              isCode
              required
              value={query}
              onChange={setQuery}
            />
          </div>
          <button class="danger">Delete…</button>
        </div>
      </Form>
      <Outcome of={action} />
      {count !== undefined && (
        <FormDialog
          title={`Delete ${counted(count, 'document')}?`}
          verb="Delete"
          isDangerous
          onSubmit={deleteMatches}
          onClose={() => setCount(undefined)}
        >
          <p>
            Everything that matches <code>{query}</code> goes, uncommitted documents too. This cannot be undone.
          </p>
        </FormDialog>
      )}
    </Card>
  );
}
