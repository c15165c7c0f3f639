// Finds what has changed since the last import.
import { badRequest } from '../base/errors.ts';
import type { EntityRunner } from './entity-runner.ts';
import { cellText, type Row } from './row.ts';
import type { Variables } from './variables.ts';

async function* rowsOf(runner: EntityRunner, attribute: string, variables: Variables): AsyncGenerator<Row> {
  const query = runner.entity.attributes[attribute];
  if (query !== undefined) yield* runner.query(query)(variables);
}

/** The entity's rows that changed themselves, or under which a row changed or was deleted. Some may come twice. */
export async function* changedRows(runner: EntityRunner, variables: Variables): AsyncGenerator<Row> {
  yield* rowsOf(runner, 'deltaQuery', variables);
  for (const child of runner.children) {
    if (child.entity.attributes.parentDeltaQuery === undefined) continue;
    for (const rows of [changedRows(child, variables), rowsOf(child, 'deletedPkQuery', variables)])
      for await (const row of rows) yield* rowsOf(child, 'parentDeltaQuery', variables.with(child.entity.name, row));
  }
}

/** The column of a row that `pk` names, with or without a table in front. */
export function keyColumn({ entity }: EntityRunner, row: Row, fallback: string | undefined): string {
  const pk = entity.attributes.pk ?? fallback ?? 'id';
  const column = [pk, pk.slice(pk.lastIndexOf('.') + 1)].find((name) => cellText(row.get(name)) !== '');
  if (column === undefined)
    throw badRequest(`Entity "${entity.name}": its delta queries must select the primary key, ${pk}.`);
  return column;
}

export function deltaImportQuery({ entity: { attributes } }: EntityRunner, key: string): string {
  const all = attributes.query?.replace(/;\s*$/, '');
  return attributes.deltaImportQuery ?? `SELECT * FROM (${all}) changed WHERE ${key} = \${dih.delta.${key}}`;
}
