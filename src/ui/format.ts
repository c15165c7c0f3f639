export const formatNumber = (value: number): string =>
  value.toLocaleString('en', Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

/** `1 document`, `2,000 documents`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

export function formatBytes(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = units.findLastIndex((_, i) => i === 0 || bytes >= 1024 ** i);
  return `${formatNumber(bytes / 1024 ** power)} ${units[power]}`;
}

const SECONDS_IN: readonly (readonly [unit: string, seconds: number])[] = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
];

export function formatDuration(ms: number): string {
  const [unit, seconds] = SECONDS_IN.find(([, length]) => ms >= length * 1000) ?? ['second', 1];
  return counted(Math.max(0, Math.floor(ms / 1000 / seconds)), unit);
}

export const formatTime = (time: string | number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** Any value of an answer, on one line. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
