// How dismax and edismax make what a person typed safe for the standard syntax.

const SPECIAL = '!():^[]{}~*?"+-\\|&/';
const OPERATORS: ReadonlySet<string> = new Set(['AND', 'OR', 'NOT']);
const FIELD_PREFIX = /[(+-]*([\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$.-]*):(?=\S)/uy;

const isSpace = (char: string): boolean => (char <= ' ' || char > '~') && /\s/.test(char);

/** For dismax: only quotes in pairs and a single `+` or `-` keep their meaning. */
export function escapeForDismax(text: string): string {
  const escaped = text
    .replace(/(\s)[-+\s]+/g, (run: string, space: string, at: number) => {
      const isDangling = at + run.length === text.length;
      return isDangling || /^\s+(?:[-+]\s*){2}/.test(run) ? space : run;
    })
    .replace(/[\\!():^[\]/{}~*?]/g, '\\$&');
  return escaped.split('"').length % 2 === 0 ? escaped.replaceAll('"', '') : escaped;
}

/** A word or phrase of an edismax query. */
export interface UserClause {
  /** As typed, except that the colon of a field that may not be searched is escaped. */
  readonly raw: string;
  readonly sign: '' | '+' | '-';
  readonly field?: string;
  /** The text with every special character escaped. */
  readonly escaped: string;
  readonly isPhrase: boolean;
}

export interface FieldAccess {
  allows(field: string): boolean;
  boostOf(field: string): number | undefined;
}

/** Reads up to white space, or to the closing quote; undefined when that never comes. */
function readBody(text: string, start: number, isPhrase: boolean): { escaped: string; end: number } | undefined {
  let escaped = '';
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === '\\') escaped += char + (text[++at] ?? char);
    else if (isPhrase) {
      if (char === '"') return { escaped, end: at + 1 };
      escaped += char;
    } else if (isSpace(char)) return { escaped, end: at };
    else escaped += SPECIAL.includes(char) ? `\\${char}` : char;
  }
  return isPhrase ? undefined : { escaped, end: text.length };
}

function splitWithQuotes(text: string, access: FieldAccess, honoursQuotes: boolean): UserClause[] | undefined {
  const clauses: UserClause[] = [];
  const namesFields = text.includes(':');
  for (let at = 0; at < text.length;) {
    if (isSpace(text[at])) {
      at++;
      continue;
    }
    const start = at;
    let sign: UserClause['sign'] = '';
    if ((text[at] === '+' || text[at] === '-') && at + 1 < text.length) sign = text[at++] === '+' ? '+' : '-';

    FIELD_PREFIX.lastIndex = at;
    const prefix = namesFields ? FIELD_PREFIX.exec(text) : null;
    const field = prefix && access.allows(prefix[1]) ? prefix[1] : undefined;
    if (prefix && field !== undefined) at += prefix[0].length;

    const isPhrase = honoursQuotes && text[at] === '"';
    const body = readBody(text, isPhrase ? at + 1 : at, isPhrase);
    if (!body) return undefined;
    at = body.end;

    let raw = text.slice(start, at);
    if (field === undefined) {
      if (namesFields && raw !== '*:*') raw = raw.replace(/([^\\]):/g, '$1\\:');
    } else if (!raw.includes('^')) {
      const boost = access.boostOf(field);
      if (boost !== undefined) raw += `^${boost}`;
    }
    if (isPhrase || body.escaped !== '') clauses.push({ raw, sign, field, escaped: body.escaped, isPhrase });
    else if (sign !== '') clauses.push({ raw, sign: '', field, escaped: `\\${sign}`, isPhrase });
  }
  return clauses;
}

/** Quotes that do not pair up are taken as text. */
export function splitClauses(text: string, access: FieldAccess): UserClause[] {
  return splitWithQuotes(text, access, true) ?? splitWithQuotes(text, access, false) ?? [];
}

/** The query with its syntax intact. */
export function joinAsTyped(clauses: readonly UserClause[], lowercaseOperators: boolean): string {
  const mayBeOperator = (index: number): boolean => lowercaseOperators && index > 0 && index < clauses.length - 1;
  return clauses
    .map(({ raw }, i) => `${mayBeOperator(i) && /^(and|or)$/i.test(raw) ? raw.toUpperCase() : raw} `)
    .join('');
}

/** The query with only signs, fields and phrases left as syntax. */
export function joinEscaped(clauses: readonly UserClause[], access: FieldAccess): string {
  return clauses
    .map(({ sign, field, escaped, isPhrase }) => {
      const text = isPhrase || OPERATORS.has(escaped) ? `"${escaped}"` : escaped;
      if (field === undefined) return sign + text;
      const boost = access.boostOf(field);
      return `${sign}${field}:${text}${boost === undefined ? '' : `^${boost}`}`;
    })
    .join(' ');
}

/** Whether the query has an operator other than AND, which turns the default `mm` off. */
export function hasOperators(clauses: readonly UserClause[], lowercaseOperators: boolean): boolean {
  return clauses.some(
    ({ raw, sign }) => sign !== '' || raw === 'OR' || raw === 'NOT' || (lowercaseOperators && raw === 'or'),
  );
}

/** The words from which `pf`, `pf2` and `pf3` make phrases. */
export function phraseWords(clauses: readonly UserClause[]): string[] {
  return clauses
    .filter(
      ({ field, isPhrase, escaped }) => field === undefined && !isPhrase && !OPERATORS.has(escaped) && escaped !== 'TO',
    )
    .map(({ escaped }) => escaped);
}
