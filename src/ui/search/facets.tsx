// Facets that filter when chosen. The filters are the `fq` parameters of the address.
import type { VNode } from 'preact';
import { formatNumber } from '../format.ts';
import { pushParams } from '../router.ts';
import { type SearchAnswer, termQuery } from './model.ts';

interface Bucket {
  readonly label: string;
  readonly count: number;
  readonly filter: string;
}

interface Facet {
  readonly name: string;
  readonly buckets: readonly Bucket[];
}

export function facetsOf({ facet_counts: counts = {}, responseHeader }: SearchAnswer): Facet[] {
  /** The field or query behind a facet, which `{!key=…}` may have renamed. */
  function sourceOf(parameter: string, key: string): string {
    const asked = [responseHeader?.params?.[parameter] ?? []].flat();
    const renamed = asked.find((one) => /^\{![^}]*\bkey=(["']?)(.*?)\1[\s}]/.exec(one)?.[2] === key);
    return parameter === 'facet.query' ? (renamed ?? key) : (renamed?.replace(/^\{![^}]*\}/, '') ?? key);
  }
  const fields = Object.entries(counts.facet_fields ?? {}).map(([name, pairs]) => {
    const field = sourceOf('facet.field', name);
    const buckets = pairs.map(([value, count]: readonly [string | null, number]) =>
      value === null
        ? { label: '(none)', count, filter: `-${field}:[* TO *]` }
        : { label: value, count, filter: termQuery(field, value) },
    );
    return { name, buckets };
  });
  const ranges = Object.entries(counts.facet_ranges ?? {}).map(([name, { counts: pairs, end }]) => {
    const buckets = pairs.map(([from, count], i) => {
      const to = pairs.at(i + 1)?.[0] ?? end;
      return { label: `${from} to ${to}`, count, filter: `${sourceOf('facet.range', name)}:[${from} TO ${to}}` };
    });
    return { name, buckets };
  });
  const queries = Object.entries(counts.facet_queries ?? {}).map(([label, count]) => ({
    label,
    count,
    filter: sourceOf('facet.query', label),
  }));
  return [...fields, ...ranges, { name: 'Queries', buckets: queries }]
    .map(({ name, buckets }) => ({ name, buckets: buckets.filter(({ count }) => count > 0) }))
    .filter(({ buckets }) => buckets.length > 0);
}

function toggle(filters: readonly string[], filter: string): void {
  const fq = filters.includes(filter) ? filters.filter((other) => other !== filter) : [...filters, filter];
  pushParams({ fq, start: undefined });
}

export function Facets({ facets, filters }: { facets: readonly Facet[]; filters: readonly string[] }): VNode {
  return (
    <div class="facets">
      {facets.map(({ name, buckets }) => (
        <section key={name} aria-label={name}>
          <h3>{name}</h3>
          <div>
            {buckets.map(({ label, count, filter }) => (
              <button key={filter} aria-pressed={filters.includes(filter)} onClick={() => toggle(filters, filter)}>
                <span>{label}</span> <span class="muted">{formatNumber(count)}</span>
              </button>
            ))}
          </div>
        </section>
      ))}
    </div>
  );
}

export function FilterChips({ filters }: { filters: readonly string[] }): VNode {
  return (
    <>
      {filters.map((filter) => {
        const label = filter.replace(/^\{!term f=([^}]*)\}/, '$1: ');
        return (
          <button class="chip small" aria-label={`Remove filter ${label}`} onClick={() => toggle(filters, filter)}>
            {label} ×
          </button>
        );
      })}
    </>
  );
}
