import { badRequest } from '../base/errors.ts';

const DEFAULT_TIME_FORMAT = 'yyyy-MM-dd HH:mm:ss';

/** Writes a Java date pattern in the server's time zone, which is also how JDBC reads times without one. */
export function formatLocalTime(date: Date, pattern: string = DEFAULT_TIME_FORMAT): string {
  const offset = -date.getTimezoneOffset();
  const two = (number: number): string => String(Math.floor(number)).padStart(2, '0');
  const zone = (colon: string): string =>
    `${offset < 0 ? '-' : '+'}${two(Math.abs(offset) / 60)}${colon}${two(Math.abs(offset) % 60)}`;
  const numbers: Readonly<Record<string, number>> = {
    y: date.getFullYear(),
    M: date.getMonth() + 1,
    d: date.getDate(),
    H: date.getHours(),
    h: date.getHours() % 12 || 12,
    m: date.getMinutes(),
    s: date.getSeconds(),
    S: date.getMilliseconds(),
  };
  return pattern.replace(/'([^']*)'|([A-Za-z])\2*/g, (token, quoted: string | undefined, letter: string) => {
    if (quoted !== undefined) return quoted || "'";
    if (token === 'yy') return two(numbers.y % 100);
    if (token.startsWith('MMM')) return date.toLocaleString('en', { month: token === 'MMM' ? 'short' : 'long' });
    if (letter === 'E') return date.toLocaleString('en', { weekday: token.length < 4 ? 'short' : 'long' });
    if (letter === 'a') return numbers.H < 12 ? 'AM' : 'PM';
    if (letter === 'Z' || letter === 'X') return zone(token === 'XXX' ? ':' : '');
    if (letter in numbers) return String(numbers[letter]).padStart(token.length, '0');
    throw badRequest(`The letter ${letter} of the date format "${pattern}" is not supported.`);
  });
}

export const localZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;
