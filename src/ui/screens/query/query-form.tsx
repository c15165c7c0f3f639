import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Checkbox, Form, Select, TextInput } from '../../kit/controls.tsx';
import { Fold } from '../../kit/layout.tsx';
import { namesOf } from '../../schema.ts';
import type { SearchSetup } from '../../search/model.ts';

interface Input {
  readonly name: string;
  readonly label: string;
  readonly example?: string;
  /** Each line is a value of its own. */
  readonly repeats?: boolean;
  readonly suggestions?: readonly string[] | 'fields';
}

interface Section {
  readonly title: string;
  /** The parameter that switches it on. */
  readonly flag?: string;
  readonly inputs: readonly Input[];
}

const PARSERS = ['lucene', 'edismax', 'dismax', 'simple', 'complexphrase', 'surround', 'func'];

const MAIN: readonly Input[] = [
  { name: 'fq', label: 'Filters', example: 'One on each line', repeats: true },
  { name: 'sort', label: 'Sort', example: 'score desc' },
  { name: 'fl', label: 'Fields', suggestions: 'fields' },
];
const PAGING: readonly Input[] = [
  { name: 'start', label: 'Start', example: '0' },
  { name: 'rows', label: 'Rows', example: '10' },
];
const FOLDS: readonly Section[] = [
  {
    title: 'Parser',
    inputs: [
      { name: 'defType', label: 'Parser', suggestions: PARSERS },
      { name: 'df', label: 'Default field', suggestions: 'fields' },
      { name: 'q.op', label: 'Operator', suggestions: ['OR', 'AND'] },
    ],
  },
  {
    title: 'DisMax and eDisMax',
    inputs: [
      { name: 'qf', label: 'Query fields', example: 'title^3 body', suggestions: 'fields' },
      { name: 'mm', label: 'Minimum match', example: '2<75%' },
      { name: 'pf', label: 'Phrase fields', suggestions: 'fields' },
      { name: 'ps', label: 'Phrase slop' },
      { name: 'tie', label: 'Tie breaker', example: '0.1' },
      { name: 'bq', label: 'Boost queries', repeats: true },
      { name: 'boost', label: 'Boost functions', repeats: true },
    ],
  },
  {
    title: 'Spatial',
    inputs: [
      { name: 'sfield', label: 'Location field', suggestions: 'fields' },
      { name: 'pt', label: 'Point', example: '64.1,-21.9' },
      { name: 'd', label: 'Distance in km' },
    ],
  },
];
const COMPONENTS: readonly Required<Section>[] = [
  {
    title: 'Facets',
    flag: 'facet',
    inputs: [
      { name: 'facet.field', label: 'Facet fields', example: 'One on each line', repeats: true },
      { name: 'facet.query', label: 'Facet queries', repeats: true },
    ],
  },
  {
    title: 'Highlights',
    flag: 'hl',
    inputs: [{ name: 'hl.fl', label: 'Highlighted fields', example: '*', suggestions: 'fields' }],
  },
  { title: 'Statistics', flag: 'stats', inputs: [{ name: 'stats.field', label: 'Measured fields', repeats: true }] },
  { title: 'Groups', flag: 'group', inputs: [{ name: 'group.field', label: 'Group by', suggestions: 'fields' }] },
  {
    title: 'Spelling',
    flag: 'spellcheck',
    inputs: [{ name: 'spellcheck.dictionary', label: 'Dictionaries', repeats: true }],
  },
  { title: 'Explain scores', flag: 'debugQuery', inputs: [] },
];

const INPUTS = [...MAIN, ...PAGING, ...[...FOLDS, ...COMPONENTS].flatMap(({ inputs }) => inputs)];
const NAMED = ['q', 'qt', ...INPUTS.map(({ name }) => name), ...COMPONENTS.map(({ flag }) => flag)];
const REPEATED = new Set(INPUTS.filter(({ repeats }) => repeats).map(({ name }) => name));

/** The text of each control. `other` holds the parameters that have none, as `name=value` lines. */
type Draft = Readonly<Record<string, string>>;

function toDraft(params: URLSearchParams): Draft {
  const draft = Object.fromEntries(NAMED.map((name) => [name, '']));
  const other: string[] = [];
  for (const [name, value] of params) {
    const oneLine = value.replaceAll('\n', ' ');
    if (REPEATED.has(name)) draft[name] += `${draft[name] && '\n'}${oneLine}`;
    else if (draft[name] === '') draft[name] = value;
    else other.push(`${name}=${oneLine}`);
  }
  return { ...draft, other: other.join('\n') };
}

function fromDraft(draft: Draft): URLSearchParams {
  const named = NAMED.flatMap((name) =>
    (REPEATED.has(name) ? draft[name].split('\n') : [draft[name]]).map((value) => [name, value]),
  );
  const other = draft.other.split('\n').flatMap((line) => {
    const [name, ...value] = line.trim().split('=');
    return name ? [[name, value.join('=')]] : [];
  });
  return new URLSearchParams([...named.filter(([, value]) => value.trim()), ...other]);
}

interface Props {
  readonly setup: SearchSetup;
  readonly params: URLSearchParams;
  onRun(params: URLSearchParams): void;
}

export function QueryForm({ setup, params, onRun }: Props): VNode {
  const [draft, setDraft] = useState(() => toDraft(params));
  useLayoutEffect(() => setDraft(toDraft(params)), [String(params)]);
  const bind = (name: string): { value: string; onChange(value: string): void } => ({
    value: draft[name],
    onChange: (value) => setDraft((last) => ({ ...last, [name]: value })),
  });
  const input = ({ name, label, example, repeats, suggestions }: Input): VNode => (
    <TextInput
      key={name}
      label={`${label} (${name})`}
      placeholder={example}
      rows={repeats ? Math.max(2, draft[name].split('\n').length) : undefined}
      suggestions={suggestions === 'fields' ? namesOf(setup.schema.allFields) : suggestions}
      isCode
      {...bind(name)}
    />
  );
  return (
    <Form onSubmit={() => onRun(fromDraft(draft))}>
      <TextInput label="Query (q)" rows={3} isCode {...bind('q')} />
      <button class="primary" title="Ctrl+Enter">
        Run query
      </button>
      {MAIN.map(input)}
      <div class="row pair">{PAGING.map(input)}</div>
      {COMPONENTS.map(({ title, flag, inputs }) => {
        const isOn = /^(true|on|yes)/.test(draft[flag]);
        return (
          <div key={flag} class="stack component">
            <Checkbox label={title} value={isOn} onChange={(on) => bind(flag).onChange(on ? 'true' : '')} />
            {isOn && inputs.map(input)}
          </div>
        );
      })}
      {FOLDS.map(({ title, inputs }) => (
        <Fold key={title} title={title} isOpen={inputs.some(({ name }) => params.has(name))}>
          {inputs.map(input)}
        </Fold>
      ))}
      <Fold title="Handler and other parameters" isOpen={Boolean(draft.other || draft.qt)}>
        <Select label="Handler" options={setup.handlers} {...bind('qt')} value={draft.qt || '/select'} />
        <TextInput
          label="Other parameters"
          rows={3}
          placeholder="name=value, one on each line"
          isCode
          {...bind('other')}
        />
      </Fold>
    </Form>
  );
}
