// Ways to show values. All of them render text as text.
import './data.css';
import type { ComponentChildren, VNode } from 'preact';

interface Column<T> {
  readonly title: string;

  readonly isNumber?: boolean;
  cell(row: T): ComponentChildren;
}

export function Table<T>({ rows, columns }: { rows: readonly T[]; columns: readonly Column<T>[] }): VNode {
  const classOf = ({ isNumber }: Column<T>): string | undefined => (isNumber ? 'number' : undefined);
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={classOf(column)}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map((column) => (
                <td class={classOf(column)}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

type Named = Readonly<Record<string, ComponentChildren>>;

function definitions(values: Named): VNode[] {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd>{value}</dd>
      </div>
    ));
}

/** Names beside their values. An undefined value is left out. */
export const Facts = ({ of }: { of: Named }): VNode => <dl class="facts">{definitions(of)}</dl>;

/** A row of large figures. */
export const Stats = ({ of }: { of: Named }): VNode => <dl class="stats">{definitions(of)}</dl>;

/** Long lines wrap, unless it `keepsLines`. */
export function Code({ keepsLines, children }: { keepsLines?: boolean; children: ComponentChildren }): VNode {
  return (
    <pre class={keepsLines ? 'code lines' : 'code'} tabIndex={0}>
      {children}
    </pre>
  );
}
