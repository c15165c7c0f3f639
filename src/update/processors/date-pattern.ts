// Reads dates by the patterns of Java's DateTimeFormatter, leniently and in any case, as Solr does.
import { badRequest } from '../../base/errors.ts';
import { checkTimeZone, instantInZone } from '../../base/time-zones.ts';

/** What has been read, by pattern letter. `Z` is the offset in minutes. */
interface Reading {
  at: number;
  numbers: Record<string, number | undefined>;
  zone?: string;
}

/** Reads on from `reading.at`, or returns false. */
type Part = (text: string, reading: Reading) => boolean;

const TOKEN = /'((?:[^']|'')*)'|([A-Za-z])\2*|./gs;
const NUMBER_LETTERS = 'yuYMLdDHkhKmsSn';
const SAME_AS: Readonly<Record<string, string>> = { u: 'y', Y: 'y', L: 'M' };
const MINUTE = 60_000;
const LONGEST_NUMBER = 9;

/** Java takes an abbreviation for a region, whose clocks at that date then count. */
const ZONE_ABBREVIATIONS: readonly (readonly [string, string])[] = [
  ['EST EDT', 'America/New_York'],
  ['CST CDT', 'America/Chicago'],
  ['MST MDT', 'America/Denver'],
  ['PST PDT', 'America/Los_Angeles'],
  ['AKST AKDT', 'America/Anchorage'],
  ['HST', 'Pacific/Honolulu'],
  ['BST', 'Europe/London'],
  ['WET WEST', 'Europe/Lisbon'],
  ['CET CEST', 'Europe/Paris'],
  ['EET EEST', 'Europe/Bucharest'],
  ['MSK', 'Europe/Moscow'],
  ['JST', 'Asia/Tokyo'],
  ['KST', 'Asia/Seoul'],
  ['AEST AEDT', 'Australia/Sydney'],
  ['NZST NZDT', 'Pacific/Auckland'],
];

function matching(pattern: RegExp, take: (match: RegExpExecArray, reading: Reading) => boolean): Part {
  return (text, reading) => {
    pattern.lastIndex = reading.at;
    const match = pattern.exec(text);
    if (!match || !take(match, reading)) return false;
    reading.at += match[0].length;
    return true;
  };
}

function literal(expected: string): Part {
  const lower = expected.toLowerCase();
  return (text, reading) => text.slice(reading.at, (reading.at += lower.length)).toLowerCase() === lower;
}

const either =
  (...parts: Part[]): Part =>
  (text, reading) =>
    parts.some((part) => part(text, reading));

/** Of numbers that touch, as in yyyyMMdd, the later have fixed widths, and the first takes the digits that are left. */
function number(letter: string, count: number, isFixed: boolean, reserved: number): Part {
  const width = isFixed ? count : `1,${LONGEST_NUMBER}`;
  return matching(new RegExp(`\\d{${width}}(?=\\d{${reserved}})`, 'y'), ([digits], { numbers }) => {
    const isShortYear = letter === 'y' && count === 2 && digits.length === 2;
    if (letter === 'S') numbers.S = Number(digits.padEnd(3, '0').slice(0, 3));
    else numbers[letter] = Number(digits) + (isShortYear ? 2000 : 0);
    return true;
  });
}

/** `names` has the spellings of the values 1, 2 and so on. */
function word(letter: string, names: readonly (readonly string[])[]): Part {
  const choices = names
    .flatMap((spellings, i) => spellings.map((name) => [name.toLowerCase(), i + 1] as const))
    .sort((a, b) => b[0].length - a[0].length);
  return (text, reading) => {
    const found = choices.find(([name]) => text.slice(reading.at, reading.at + name.length).toLowerCase() === name);
    if (!found) return false;
    reading.at += found[0].length;
    reading.numbers[letter] = found[1];
    return true;
  };
}

const ENGLISH = {
  month: 'January February March April May June July August September October November December',
  weekday: 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday',
};

function namesOf(unit: 'month' | 'weekday', locale: string | undefined): string[][] {
  return ENGLISH[unit].split(' ').map((name, i) => {
    if (!locale) return [name, name.slice(0, 3)];
    // 2024 began on a Monday. Some languages inflect a month's name beside a day.
    const date = unit === 'month' ? Date.UTC(2024, i, 1) : Date.UTC(2024, 0, i + 1);
    return (['long', 'short'] as const).flatMap((style) =>
      ([undefined, 'numeric'] as const).flatMap((day) =>
        new Intl.DateTimeFormat(locale, { [unit]: style, day, timeZone: 'UTC' })
          .formatToParts(date)
          .flatMap(({ type, value }) => (type === unit ? value : [])),
      ),
    );
  });
}

/** The letters for a zone's name take an offset too, but only one with a colon. */
function zone(isName: boolean): Part {
  const minutes = isName ? ':(\\d\\d)' : '(?::?(\\d\\d))?';
  const offset = new RegExp(`(?:UTC|GMT|UT)?([+-])(\\d\\d?)${minutes}|(?:UTC|GMT|UT|Z)(?![a-z])`, 'iy');
  return either(
    matching(offset, ([, sign, hours = '0', minutes = '0'], { numbers }) => {
      numbers.Z = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
      return Number(hours) <= 18;
    }),
    matching(/[a-z]{2,12}(?:\/[\w+-]{1,30}){0,2}/iy, ([name], reading) => {
      reading.zone = ZONE_ABBREVIATIONS.find(([names]) => names.split(' ').includes(name.toUpperCase()))?.[1];
      if (reading.zone || !name.includes('/')) return reading.zone !== undefined;
      try {
        checkTimeZone((reading.zone = name));
        return true;
      } catch {
        return false;
      }
    }),
  );
}

const isNumber = (token: string | undefined): boolean =>
  token !== undefined && NUMBER_LETTERS.includes(token[0]) && !/^(MMM|LLL)/.test(token);

function partAt(tokens: readonly string[], at: number, locale: string | undefined): Part {
  const token = tokens[at];
  const letter = SAME_AS[token[0]] ?? token[0];
  if (isNumber(token)) {
    const isFixed = isNumber(tokens[at - 1]);
    let reserved = 0;
    for (let i = at + 1; !isFixed && isNumber(tokens[i]); i++) reserved += tokens[i].length;
    return number(letter, token.length, isFixed, reserved);
  }
  if (letter === "'") return literal(token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'"));
  if (letter === 'M') return either(word('M', namesOf('month', locale)), number('M', 1, false, 0));
  if (letter === 'E') return word('E', namesOf('weekday', locale));
  if (letter === 'a') return word('a', [['AM'], ['PM']]);
  if (letter === 'G') return word('G', [['AD'], ['BC']]);
  if (letter === 'p') return matching(new RegExp(` {0,${token.length - 1}}`, 'y'), () => true);
  if ('zZXxOVv'.includes(letter)) return zone('zVv'.includes(letter));
  if (/[A-Za-z]/.test(letter)) throw badRequest(`The pattern letter ${letter} is not supported in a date format.`);
  return literal(token);
}

const sequence =
  (parts: readonly Part[]): Part =>
  (text, reading) =>
    parts.every((part) => part(text, reading));

function optional(part: Part): Part {
  return (text, reading) => {
    const attempt = { ...reading, numbers: { ...reading.numbers } };
    if (part(text, attempt)) Object.assign(reading, attempt);
    return true;
  };
}

function compile(pattern: string, locale: string | undefined): Part {
  const tokens = pattern.match(TOKEN) ?? [];
  let at = 0;
  // An optional section that is still open ends with the pattern.
  const section = (): Part => {
    const parts: Part[] = [];
    for (let token; (token = tokens.at(at++)) !== undefined && token !== ']';) {
      parts.push(token === '[' ? optional(section()) : partAt(tokens, at - 1, locale));
    }
    return sequence(parts);
  };
  const whole = section();
  if (at <= tokens.length) throw badRequest(`The date format "${pattern}" has a ] without a [.`);
  return whole;
}

function resolve({ numbers, zone: named }: Reading, defaultZone: string | undefined): Date | undefined {
  const { y, M, d, D, H, k, h, K, a, m = 0, s = 0, S, n = 0, E, G, Z } = numbers;
  if (y === undefined || (D === undefined && (M === undefined || d === undefined))) return undefined;
  const local = new Date(0);
  local.setUTCFullYear(G === 2 ? 1 - y : y, D === undefined ? (M ?? 1) - 1 : 0, D ?? d);
  if (E !== undefined && E % 7 !== local.getUTCDay()) return undefined;
  const hour = H ?? (k === undefined ? ((h ?? K ?? 0) % 12) + (a === 2 ? 12 : 0) : k % 24);
  const time = local.setUTCHours(hour, m, s, S ?? Math.floor(n / 1e6));
  if (Number.isNaN(time)) return undefined;
  return new Date(Z === undefined ? instantInZone(time, named ?? defaultZone) : time - Z * MINUTE);
}

/** The reader gives undefined unless the whole text fits the pattern. `locale` is undefined for English. */
export function dateReader(
  pattern: string,
  locale: string | undefined,
  defaultZone: string | undefined,
): (text: string) => Date | undefined {
  const read = compile(pattern, locale);
  return (text) => {
    // Schemaless mode tries every text. Most have no digit, and so no year.
    if (!/\d/.test(text)) return undefined;
    const reading: Reading = { at: 0, numbers: {} };
    return read(text, reading) && reading.at === text.length ? resolve(reading, defaultZone) : undefined;
  };
}
