// Turns a query with `${…}` into a statement with parameters, so that no value is ever read as SQL.
import { badRequest } from '../../base/errors.ts';
import { narrowInteger } from '../../base/values.ts';
import { type Cell, valuesOf } from '../row.ts';
import { PLACEHOLDER, type Variables } from '../variables.ts';
import type { Bound, Driver, Statement } from './model.ts';

const VARIABLE = String.raw`\$\{[^}]*\}`;

function tokensOf(isMysql: boolean): RegExp {
  const quoted = (quote: string): string =>
    `${quote}(?:${VARIABLE}|${isMysql ? String.raw`\\.|` : ''}${quote}${quote}|[^${quote}])*${quote}`;
  return new RegExp(
    [
      String.raw`(?<comment>(?:${isMysql ? String.raw`#|--\s` : '--'})[^\n]*|/\*.*?\*/)`,
      String.raw`(?:\b(?<type>date|time|timestamp)\s*|\b[NE])?(?<text>${quoted("'")}${isMysql ? `|${quoted('"')}` : ''})`,
      `(?<name>${quoted('"')}|${quoted('`')}|\\$\\$(?!\\{).*?\\$\\$)`,
      String.raw`\bin\s*\(\s*\$\{(?<list>[^}]*)\}\s*\)`,
      String.raw`\$\{(?<bare>[^}]*)\}`,
    ].join('|'),
    'gis',
  );
}

const TOKENS = { mysql: tokensOf(true), standard: tokensOf(false) };

/** Outside quotes, digits mean a number. */
function bareValue(cell: Cell): Bound {
  const value = valuesOf(cell).at(0) ?? null;
  if (typeof value !== 'string') return value;
  return /^-?(0|[1-9]\d{0,17})$/.test(value) ? narrowInteger(BigInt(value)) : value;
}

/** The items of `IN (${list})`: several values, or a text with commas. */
function listItems(cell: Cell): Bound[] {
  if (typeof cell !== 'string') return valuesOf(cell).length > 0 ? valuesOf(cell) : [null];
  return cell.split(',').map((item) => /^\s*'(.*)'\s*$/s.exec(item)?.[1] ?? bareValue(item.trim() || null));
}

function unquoted(literal: string, isMysql: boolean): string {
  const [quote] = literal;
  const special = new RegExp(`${VARIABLE}|${quote}${quote}${isMysql ? String.raw`|\\['"\\]` : ''}`, 'g');
  return literal.slice(1, -1).replace(special, (found) => (found[0] === '$' ? found : found[1]));
}

export function bind(query: string, variables: Variables, { hasMysqlSyntax = false, placeholder }: Driver): Statement {
  const values: Bound[] = [];
  const parameter = (value: Bound): string => placeholder(values.push(value));
  const configured = query.replace(PLACEHOLDER, (whole, name: string) => variables.property(name) ?? whole);
  const sql = configured.replace(
    hasMysqlSyntax ? TOKENS.mysql : TOKENS.standard,
    (token: string, ...rest: unknown[]) => {
      const { comment, type, text, name, list, bare } = rest.at(-1) as Record<string, string | undefined>;
      if (comment !== undefined || !token.includes('${')) return token;
      if (name !== undefined)
        throw badRequest(`${name} cannot hold a variable: only values are bound. Use a core property for a name.`);
      if (list !== undefined) return `IN (${listItems(variables.value(list, true)).map(parameter).join(', ')})`;
      if (text === undefined) return parameter(bareValue(variables.value(bare ?? '', true)));
      const bound = parameter(variables.fill(unquoted(text, hasMysqlSyntax), true));
      if (type === undefined) return ` ${bound} `;
      return hasMysqlSyntax ? `${type}(${bound})` : `CAST(${bound} AS ${type})`;
    },
  );
  return { sql, values };
}
