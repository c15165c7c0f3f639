// What `${…}` stands for in a data config.
import { parseDateMath } from '../base/dates.ts';
import { badRequest } from '../base/errors.ts';
import type { Properties } from '../config/properties.ts';
import { formatLocalTime, localZone } from './local-time.ts';
import { type Cell, cellText, type Row } from './row.ts';

export const PLACEHOLDER = /\$\{([^}]*)\}/g;
const FUNCTION_CALL = /^dataimporter\.functions\.(\w+)\((.*)\)$/s;
const ARGUMENT = /\s*(?:'((?:\\.|[^'\\])*)'|([^,]+))/g;

/** A date, a time in the server's zone, or date math such as `NOW-3DAYS`. */
export function dateOf(cell: Cell): Date {
  if (cell instanceof Date) return cell;
  const text = cellText(cell).replace(/^'|'$/g, '');
  const local = new Date(/^\d{4}-\d\d-\d\d[ T][\d:.]+$/.test(text) ? text.replace(' ', 'T') : NaN);
  return Number.isNaN(local.getTime())
    ? parseDateMath(text.replaceAll(' ', ''), { now: Date.now(), timeZone: localZone() })
    : local;
}

const FUNCTIONS: ReadonlyMap<string, (args: Cell[], isBound: boolean) => Cell> = new Map([
  // A value that is bound to a statement must reach the database as it is.
  [
    'escapeSql',
    ([value]: Cell[], isBound: boolean): Cell => (isBound ? value : cellText(value).replace(/['"\\]/g, '$&$&')),
  ],
  ['encodeUrl', ([value]) => new URLSearchParams({ v: cellText(value) }).toString().slice('v='.length)],
  ['escapeQueryChars', ([value]) => cellText(value).replace(/[\\+\-!():^[\]"{}~*?|&;/\s]/g, '\\$&')],
  ['formatDate', ([date, pattern]) => formatLocalTime(dateOf(date), cellText(pattern) || undefined)],
]);

export class Variables {
  constructor(
    private readonly globals: ReadonlyMap<string, string>,
    private readonly properties: Properties,
    /** The current row of each entity, by its name and a period. */
    private readonly rows: readonly (readonly [prefix: string, row: Row])[] = [],
  ) {}

  with(name: string, row: Row): Variables {
    return new Variables(this.globals, this.properties, [[`${name}.`, row], ...this.rows]);
  }

  /** A core's property. These are part of the configuration, unlike values from rows and requests. */
  property(name: string): string | undefined {
    const isHidden = this.rows.some(([prefix]) => name.startsWith(prefix));
    return !isHidden && Object.hasOwn(this.properties, name) ? this.properties[name] : undefined;
  }

  value(expression: string, isBound: boolean = false): Cell {
    const name = expression.trim().replace(/^dih\./, 'dataimporter.');
    const call = FUNCTION_CALL.exec(name);
    if (call) return this.#call(call[1], call[2], isBound);
    for (const [prefix, row] of this.rows) if (name.startsWith(prefix)) return row.get(name.slice(prefix.length));
    const [, plain, fallback] = /^([^:]*)(?::(.*))?$/s.exec(name) ?? [];
    return this.globals.get(plain) ?? this.property(plain) ?? fallback;
  }

  fill(template: string, isBound: boolean = false): string {
    return template.replace(PLACEHOLDER, (_, expression: string) => cellText(this.value(expression, isBound)));
  }

  #call(name: string, list: string, isBound: boolean): Cell {
    const evaluate = FUNCTIONS.get(name);
    if (!evaluate) throw badRequest(`There is no function ${name}. There are ${[...FUNCTIONS.keys()].join(', ')}.`);
    const args = [...list.matchAll(ARGUMENT)].map(
      ([, quoted, variable]) => quoted?.replaceAll("\\'", "'") ?? this.value(variable),
    );
    return evaluate(args, isBound);
  }
}
