import './analysis.css';
import type { VNode } from 'preact';
import { solr } from '../../api.ts';
import { useLoad } from '../../hooks.ts';
import { Checkbox, Select, TextInput } from '../../kit/controls.tsx';
import { Badge, Empty, Loaded, type Tone } from '../../kit/feedback.tsx';
import { Card, Page } from '../../kit/layout.tsx';
import { link, replaceParams, type Route } from '../../router.ts';
import { loadSchema, namesOf, type Schema, textFields } from '../../schema.ts';
import { StageGrid } from './stage-grid.tsx';
import { finalTokens, type RawStages, readStages } from './stages.ts';
import { judge, type Side, type Verdict, type WordVerdict } from './verdict.ts';

const [TEXT, QUERY, FIELD, TYPE] = ['fieldvalue', 'query', 'fieldname', 'fieldtype'].map((name) => `analysis.${name}`);
const EXAMPLE = { [TEXT]: "The Sun's halos glow in freezing skies", [QUERY]: 'the glowing halo' };
const TYPING_PAUSE_MS = 80;
const TONES: Readonly<Record<WordVerdict['outcome'], Tone | undefined>> = {
  found: 'good',
  'partly found': 'warn',
  missing: 'bad',
  ignored: undefined,
};

interface Analyzed {
  readonly index: Side;
  readonly query: Side;
  readonly verdict?: Verdict;
}

interface Answer {
  readonly analysis: Record<'field_names' | 'field_types', Record<string, { index?: RawStages; query?: RawStages }>>;
}

async function analyze(
  core: string,
  subject: string,
  text: string,
  queryText: string,
  signal: AbortSignal,
): Promise<Analyzed> {
  const [, kind, name] = /^(.*?)=(.*)$/s.exec(subject) ?? [];
  const request = { [kind]: name, [TEXT]: text || undefined, [QUERY]: queryText || undefined };
  const answer = text || queryText ? await solr<Answer>(`${core}/analysis/field`, request, { signal }) : undefined;
  const raw = Object.values({ ...answer?.analysis.field_names, ...answer?.analysis.field_types }).at(0);
  const index = { text, stages: readStages(raw?.index) };
  const query = { text: queryText, stages: readStages(raw?.query) };
  return { index, query, verdict: text && queryText ? judge(index, query) : undefined };
}

function VerdictView({ tone, headline, words }: Verdict): VNode {
  return (
    <section class={`card verdict ${tone}`} aria-label="Verdict">
      <h2 aria-live="polite">{headline}</h2>
      <ul>
        {words.map(({ word, outcome, reason }) => (
          <li>
            <code>{word}</code>
            <Badge tone={TONES[outcome]}>{outcome}</Badge>
            <span>{reason}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Result({ index, query, verdict, isVerbose }: Analyzed & { isVerbose: boolean }): VNode {
  if (!index.text && !query.text) {
    return (
      <Empty title="Type some text to see its terms">
        Add a query to learn whether it matches, and why.{' '}
        <button class="small" onClick={() => replaceParams(EXAMPLE)}>
          Try an example
        </button>
      </Empty>
    );
  }
  const [indexed, queried] = [index, query].map(({ stages }) => new Set(finalTokens(stages).map(({ text }) => text)));
  const matches = new Set([...queried].filter((term) => indexed.has(term)));
  return (
    <>
      {verdict && <VerdictView {...verdict} />}
      <div class="sides">
        {Object.entries({ Index: index, Query: query }).map(
          ([title, { text, stages }]) =>
            text && (
              <Card key={title} title={`${title} analyzer`}>
                <StageGrid stages={stages} matches={matches} isVerbose={isVerbose} />
              </Card>
            ),
        )}
      </div>
      <p class="row muted small">
        {['changed', 'added', 'removed', 'match'].map((kind) => (
          <span class={`token ${kind}`}>{kind}</span>
        ))}
        Point at a token to trace it. Select it for details.
      </p>
    </>
  );
}

function Workbench({ core, params, schema }: Route & { schema: Schema }): VNode {
  const typeName = params.get(TYPE);
  const name = typeName ?? params.get(FIELD) ?? (textFields(schema).at(0) ?? schema.allFields.at(0))?.name ?? '';
  const subject = `${typeName ? TYPE : FIELD}=${name}`;
  const [text, query] = [TEXT, QUERY].map((key) => params.get(key) ?? '');
  const isVerbose = params.get('verbose_output') === '1';
  const result = useLoad((signal) => analyze(core, subject, text, query, signal), [subject, text, query], {
    delayMs: TYPING_PAUSE_MS,
  });
  const options = (kind: string, names: string[]): Record<string, string> =>
    Object.fromEntries(names.map((one) => [`${kind}=${one}`, one]));
  function choose(value: string): void {
    const at = value.indexOf('=');
    replaceParams({ [FIELD]: undefined, [TYPE]: undefined, [value.slice(0, at)]: value.slice(at + 1) });
  }
  const type = typeName ?? schema.allFields.find((field) => field.name === name)?.type;
  return (
    <>
      <Card>
        <div class="analysis-inputs">
          <div>
            <Select
              label="Field or type"
              value={subject}
              onChange={choose}
              groups={{
                Fields: options(FIELD, [...namesOf(schema.allFields), ...(typeName ? [] : [name])]),
                'Dynamic fields': options(FIELD, namesOf(schema.dynamicFields)),
                Types: options(TYPE, namesOf(schema.fieldTypes)),
              }}
            />
            <div class="row spread small">
              <Checkbox
                label="Offsets"
                value={isVerbose}
                onChange={(on) => replaceParams({ verbose_output: on ? 1 : 0 })}
              />
              {type && <a href={link(core, 'schema', { type })}>Type {type}</a>}
            </div>
          </div>
          <TextInput
            label="Text to index"
            rows={2}
            value={text}
            onChange={(value) => replaceParams({ [TEXT]: value })}
          />
          <TextInput
            label="Query text"
            rows={2}
            value={query}
            onChange={(value) => replaceParams({ [QUERY]: value })}
          />
        </div>
      </Card>
      <Loaded from={result}>{(analyzed) => <Result {...analyzed} isVerbose={isVerbose} />}</Loaded>
    </>
  );
}

export function Analysis(route: Route): VNode {
  const schema = useLoad((signal) => loadSchema(route.core, signal), []);
  return (
    <Page title="Analysis" about="How text becomes terms, and why a query does or does not match.">
      <Loaded from={schema}>{(loaded) => <Workbench {...route} schema={loaded} />}</Loaded>
    </Page>
  );
}
