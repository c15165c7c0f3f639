import type { VNode } from 'preact';
import { textOf } from '../../format.ts';
import { Facts } from '../../kit/data.tsx';
import { Badge } from '../../kit/feedback.tsx';
import { Card } from '../../kit/layout.tsx';
import { link } from '../../router.ts';
import type { CopyRule, Declaration, Schema } from '../../schema.ts';
import type { Kind } from './editors.tsx';

type Step = Readonly<Record<string, unknown>>;

interface Analyzer {
  readonly class?: string;
  readonly charFilters?: readonly Step[];
  readonly tokenizer?: Step;
  readonly filters?: readonly Step[];
}

const ANALYZERS = {
  analyzer: 'Analyzer',
  indexAnalyzer: 'Index analyzer',
  queryAnalyzer: 'Query analyzer',
  multiTermAnalyzer: 'Wildcard analyzer',
};

function Chain({ analyzer }: { analyzer: Analyzer }): VNode {
  const { charFilters = [], tokenizer = { class: analyzer.class }, filters = [] } = analyzer;
  return (
    <ol class="chain">
      {[...charFilters, tokenizer, ...filters].map(({ name, class: className, ...settings }) => (
        <li>
          {textOf(name ?? className)}{' '}
          <code class="muted">
            {Object.entries(settings)
              .map(([key, value]) => `${key}=${textOf(value)}`)
              .join(' ')}
          </code>
        </li>
      ))}
    </ol>
  );
}

export function Analyzers({ type }: { type?: Declaration }): VNode | null {
  const declared = Object.entries(ANALYZERS).filter(([key]) => type?.[key]);
  if (declared.length === 0) return null;
  return (
    <div class="columns">
      {declared.map(([key, title]) => (
        <Card key={key} title={title}>
          <Chain analyzer={type?.[key] as Analyzer} />
        </Card>
      ))}
    </div>
  );
}

interface Props {
  readonly core: string;
  readonly schema: Schema;
  readonly kind: Kind;
  readonly shown: Declaration;
  onDeleteCopy(rule: CopyRule): void;
}

export function Properties({ core, schema, kind, shown, onDeleteCopy }: Props): VNode {
  const { name, type, dynamicBase, ...attributes } = shown;
  const fieldLink = (target: string): VNode => (
    <a href={link(core, 'schema', { [target.includes('*') ? 'dynamic-field' : 'field']: target })}>{target}</a>
  );
  const list = (items: VNode[]): VNode | undefined => (items.length > 0 ? <div class="row">{items}</div> : undefined);
  const copies = (own: 'source' | 'dest', other: 'source' | 'dest'): VNode[] =>
    schema.copyFields
      .filter((rule) => kind !== 'type' && rule[own] === name)
      .map((rule) => (
        <span>
          {fieldLink(rule[other])}{' '}
          <button
            class="small"
            aria-label={`Stop copying ${rule.source} to ${rule.dest}`}
            onClick={() => onDeleteCopy(rule)}
          >
            ×
          </button>
        </span>
      ));
  const users = [...schema.allFields, ...schema.dynamicFields].filter((field) =>
    kind === 'type' ? field.type === name : field.dynamicBase === name,
  );
  const entries = Object.entries(attributes).filter(([key]) => !(key in ANALYZERS));
  const flags = entries.filter(([, value]) => value === true).map(([key]) => key);
  if (kind === 'field' && name === schema.uniqueKey) flags.unshift('unique key');
  return (
    <Facts
      of={{
        Type: type && <a href={link(core, 'schema', { type })}>{type}</a>,
        Pattern: dynamicBase ? fieldLink(textOf(dynamicBase)) : undefined,
        ...Object.fromEntries(
          // A field comes with all its defaults, and most of them are false.
          entries
            .filter(([, value]) => value !== true && (kind !== 'field' || value !== false))
            .map(([key, value]) => [key, textOf(value)]),
        ),
        Properties: list(flags.map((flag) => <Badge>{flag}</Badge>)),
        'Copied to': list(copies('source', 'dest')),
        'Copied from': list(copies('dest', 'source')),
        'Used by': list(users.map((field) => fieldLink(field.name))),
      }}
    />
  );
}
