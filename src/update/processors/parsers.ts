// The processors that turn texts into booleans, numbers and dates. A field changes only if all its values can be read.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { checkTimeZone } from '../../base/time-zones.ts';
import { Double, Float, longValue, narrowInteger, type Value } from '../../base/values.ts';
import { isNumeric, numberType } from '../../formats/shapes.ts';
import type { FieldKind } from '../../schema/model.ts';
import { dateReader } from './date-pattern.ts';
import type { ProcessorFactory } from './model.ts';
import { mutating } from './mutators.ts';

type Reader = (text: string) => Value | undefined;

function isOfKind(value: Value, kind: FieldKind): boolean {
  if (isNumeric(value)) return numberType(value) === kind || (kind === 'long' && numberType(value) === 'int');
  return value instanceof Date ? kind === 'date' : typeof value === 'boolean' && kind === 'boolean';
}

/** By default it takes the fields of its kinds, and those that the schema lacks. */
function parsing(kind: FieldKind, create: (args: Params) => Reader, otherKind: FieldKind = kind): ProcessorFactory {
  return mutating(
    (name, schema) => {
      const own = schema.find(name)?.type.kind ?? kind;
      return own === kind || own === otherKind;
    },
    (args) => {
      const read = create(args);
      return (values) => {
        const parsed: Value[] = [];
        for (const value of values) {
          const one = typeof value === 'string' ? read(value) : isOfKind(value, kind) ? value : undefined;
          if (one === undefined) return values;
          parsed.push(one);
        }
        return parsed;
      };
    },
  );
}

/** Undefined for English, which needs no locale data. */
function localeOf(args: Params): string | undefined {
  const name = args.get('locale', '').trim().replaceAll('_', '-');
  if (['', 'ROOT', 'en', 'en-US'].includes(name)) return undefined;
  try {
    return Intl.getCanonicalLocales(name)[0];
  } catch {
    throw badRequest(`"${name}" is not a locale such as fr_FR.`);
  }
}

/** Gives the number in JavaScript's spelling. As in Java, group separators may stand anywhere among the first digits. */
function numberReader(args: Params): (text: string) => string | undefined {
  const locale = localeOf(args);
  const parts = locale ? new Intl.NumberFormat(locale).formatToParts(1234567.5) : [];
  const symbol = (type: string, fallback: string): string =>
    parts.find((part) => part.type === type)?.value ?? fallback;
  const group = symbol('group', ',').replace(/\s/, '\\u00a0\\u202f');
  const pattern = new RegExp(`^(-?)((?:[${group}]*\\d)*)(?:([${symbol('decimal', '.')}])(\\d*))?(E-?\\d+)?$`);
  return (text) => {
    const [, sign, whole, point, fraction = '', exponent = ''] = pattern.exec(text) ?? [];
    return whole || fraction
      ? `${sign}${whole.replace(/\D/g, '')}${point ? '.' : ''}${fraction}${exponent}`
      : undefined;
  };
}

const integers =
  (bits: 32 | 64) =>
  (args: Params): Reader => {
    const read = numberReader(args);
    return (text) => {
      const digits = read(text);
      const [, whole, zeros = '0'] = /^(-?\d{1,40})(?:E(\d\d?))?$/.exec(digits ?? '') ?? [];
      if (!whole) return undefined;
      const value = BigInt(whole) * 10n ** BigInt(zeros);
      if (BigInt.asIntN(bits, value) !== value) return undefined;
      return bits === 32 ? Number(value) : longValue(narrowInteger(value));
    };
  };

const decimals =
  (box: (value: number) => Value) =>
  (args: Params): Reader => {
    const read = numberReader(args);
    return (text) => {
      const value = Number(read(text));
      return Number.isFinite(value) ? box(value) : undefined;
    };
  };

function booleans(args: Params): Reader {
  const fold = args.bool('caseSensitive', false) ? String : (text: string) => text.toLowerCase();
  const spellings = (value: boolean): [string, boolean][] =>
    (args.has(`${value}Value`) ? args.getAll(`${value}Value`) : [String(value)]).map((text) => [fold(text), value]);
  const known = new Map([...spellings(false), ...spellings(true)]);
  const longest = Math.max(...Array.from(known.keys(), (text) => text.length));
  return (text) => (text.length > longest ? undefined : known.get(fold(text)));
}

function dates(args: Params): Reader {
  const timeZone = args.get('defaultTimeZone');
  if (timeZone !== undefined) checkTimeZone(timeZone);
  const readers = args.getAll('format').map((format) => dateReader(format, localeOf(args), timeZone));
  return (given) => {
    const text = given.length > 1 && given.startsWith("'") && given.endsWith("'") ? given.slice(1, -1) : given;
    for (const read of readers) {
      const date = read(text);
      if (date) return date;
    }
    return undefined;
  };
}

export const PARSERS: Readonly<Record<string, ProcessorFactory>> = {
  ParseBooleanFieldUpdateProcessorFactory: parsing('boolean', booleans),
  ParseIntFieldUpdateProcessorFactory: parsing('int', integers(32)),
  ParseLongFieldUpdateProcessorFactory: parsing('long', integers(64)),
  ParseFloatFieldUpdateProcessorFactory: parsing(
    'float',
    decimals((value) => new Float(Math.fround(value))),
  ),
  ParseDoubleFieldUpdateProcessorFactory: parsing(
    'double',
    decimals((value) => new Double(value)),
  ),
  ParseDateFieldUpdateProcessorFactory: parsing('date', dates, 'dateRange'),
};
