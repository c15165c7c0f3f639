// Dates, numbers and booleans as people write them. What is not recognized is left for the server to judge.
import type { Field } from './core-fields.ts';
import { type DecimalMark, evidentMark, NewField, readingsOf, simplified } from './numbers.ts';
import type { PostOptions } from './options.ts';

const MONTHS: readonly string[] =
  'january february march april may june july august september october november december'.split(' ');
const TIME =
  /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-]\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const NAMED_MONTH =
  /^(?:[a-z]{3,9},? )??(?:(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?),?[ -](\d{4})$/;
const PLAIN_NUMBER = /^[+-]?\d+$/;

const pad = (part: string | number): string => String(part).padStart(2, '0');

/** Rewrites the values of one file. An ambiguous value is read the way the file's unambiguous ones are written. */
export class Spellings {
  readonly #dateOrders = new Set<PostOptions['dateOrder']>();
  readonly #decimalMarks = new Set<DecimalMark>();
  readonly #newFields = new Map<string, NewField>();

  constructor(private readonly options: Pick<PostOptions, 'dateOrder' | 'decimal'>) {}

  /** Looks at a value only for what it shows of the file's habits. */
  observe(field: Field, written: string): void {
    try {
      this.tidy(field, written, 0);
    } catch {
      // An ambiguous value shows nothing; it is reported when its turn comes.
    }
  }

  tidy({ name, kind }: Field, written: string, line: number): string {
    if (kind === undefined) return written;
    const text = written.trim();
    if (kind === 'guessed') return this.#inNewField(name, text) ?? written;
    if (text === '' || (kind !== 'date' && kind !== 'boolean' && PLAIN_NUMBER.test(text))) return text;
    const unclear = (problem: string): Error => new Error(`line ${line}: "${text}" in field ${name} ${problem}`);
    const simple = simplified(text);
    if (kind === 'date') return /^[\d-]{10}T[\d:.]{8,}Z$/.test(text) ? text : (this.#date(simple, unclear) ?? text);
    if (kind !== 'boolean') return this.#number(simple, kind === 'integer', unclear) ?? text;
    if (/^(true|t|yes|y|on|1)$/.test(simple)) return 'true';
    if (/^(false|f|no|n|off|0)$/.test(simple)) return 'false';
    throw unclear('is neither true nor false.');
  }

  /** A schemaless core would read 1,50 as 150, and make text of 1 234. */
  #inNewField(name: string, text: string): string | undefined {
    if (text === '') return undefined;
    const field = this.#newFields.get(name) ?? new NewField();
    this.#newFields.set(name, field);
    const readings = field.read(text);
    if (!readings || PLAIN_NUMBER.test(text)) return undefined;
    const shown = (): Set<DecimalMark> =>
      new Set([...this.#decimalMarks, ...[...this.#newFields.values()].flatMap(({ mark }) => mark ?? [])]);
    return readings[field.mark ?? this.options.decimal ?? onlyMember(shown()) ?? 'point'];
  }

  #number(text: string, isInteger: boolean, unclear: (problem: string) => Error): string | undefined {
    const readings = readingsOf(text.replace(/ ?\p{Sc} ?/u, ''), isInteger);
    if (readings.point === readings.comma) return readings.point;
    const evident = evidentMark(readings);
    if (evident) {
      this.#decimalMarks.add(evident);
      return readings[evident];
    }
    const mark = this.options.decimal ?? onlyMember(this.#decimalMarks);
    if (mark) return readings[mark];
    // With no sign of decimal commas, 1.234 is what Solr takes it for, and 1,234 is whole where it has to be.
    if (!this.#decimalMarks.has('comma') && text.includes(isInteger ? ',' : '.')) return readings.point;
    throw unclear(`could be ${readings.point} or ${readings.comma}. Give --decimal point or --decimal comma.`);
  }

  #date(text: string, unclear: (problem: string) => Error): string | undefined {
    const time = TIME.exec(text);
    const [year, month, day] = this.#day(text.slice(0, time?.index), unclear) ?? [];
    if (year === undefined) return undefined;
    const [, hour = '0', minute = '00', second = '00', fraction = '', half, zoneHours, zoneMinutes = '00'] = time ?? [];
    const hours = half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : hour;
    const date = `${year}-${pad(month)}-${pad(day)}`;
    const zone = zoneHours ? `${zoneHours}:${zoneMinutes}` : 'Z';
    const instant = new Date(`${date}T${pad(hours)}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}`);
    if (Number.isNaN(instant.getTime()) || new Date(date).getUTCDate() !== Number(day))
      throw unclear('is not a real date.');
    return instant.toISOString();
  }

  #day(text: string, unclear: (problem: string) => Error): string[] | undefined {
    const yearFirst = YEAR_FIRST.exec(text);
    if (yearFirst) return yearFirst.slice(1).filter(Boolean);
    const named = NAMED_MONTH.exec(text);
    if (named) {
      const month = MONTHS.findIndex((name) => name.startsWith(named[2] ?? named[3])) + 1;
      return month === 0 ? undefined : [named[5], String(month), named[1] ?? named[4]];
    }
    const yearLast = YEAR_LAST.exec(text);
    if (!yearLast) return undefined;
    const [, first, mark, second, year] = yearLast;
    if (year.length < 4) throw unclear('does not show its century. Write the year with four digits.');
    const evident = Number(first) > 12 ? 'dmy' : Number(second) > 12 ? 'mdy' : undefined;
    if (evident) this.#dateOrders.add(evident);
    const order =
      this.options.dateOrder ?? evident ?? onlyMember(this.#dateOrders) ?? (mark === '.' ? 'dmy' : undefined);
    if (!order && Number(first) !== Number(second)) {
      throw unclear('could have the day or the month first. Give --date-order dmy or --date-order mdy.');
    }
    return order === 'dmy' ? [year, second, first] : [year, first, second];
  }
}

function onlyMember<T>(set: ReadonlySet<T>): T | undefined {
  return set.size === 1 ? [...set][0] : undefined;
}
