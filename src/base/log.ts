// The server's log. Worker threads send their entries to the main thread, which prints and remembers them.
import { BroadcastChannel, isMainThread } from 'node:worker_threads';

export const LOG_LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'OFF'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

interface LogEntry {
  readonly time: number;
  readonly level: LogLevel;
  /** The part of Sundog that speaks, such as `core` or `update`. */
  readonly logger: string;
  readonly message: string;
  readonly core?: string;
}

export const REMEMBERED_ENTRIES = 200;
const channel: BroadcastChannel = new BroadcastChannel('sundog-log');

/** The lowest level that is logged, by logger. `root` stands for those without one of their own. */
export const logLevels = new Map<string, LogLevel>([['root', 'INFO']]);
export const recentLog: LogEntry[] = [];
/** The loggers that have spoken so far. */
export const loggerNames = new Set<string>();

export function levelOf(logger: string): LogLevel {
  return logLevels.get(logger) ?? logLevels.get('root') ?? 'INFO';
}

/** Indenting keeps a user's text from passing for an entry of its own. */
function textLine({ time, level, message, core }: LogEntry): string {
  const text = message.replaceAll(/\r?\n|\r/g, '\n    ').replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
  return `${new Date(time).toISOString()} ${level.padEnd(5)} ${core ? `[${core}] ` : ''}${text}`;
}

const jsonLine = (entry: LogEntry): string => JSON.stringify({ ...entry, time: new Date(entry.time) });

export const LOG_FORMATS = { text: textLine, json: jsonLine };
export const logOutput: { format: keyof typeof LOG_FORMATS } = { format: 'text' };

function record(entry: LogEntry): void {
  const { level, logger } = entry;
  loggerNames.add(logger);
  if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(levelOf(logger))) return;
  if (recentLog.push(entry) > REMEMBERED_ENTRIES) recentLog.shift();
  process.stderr.write(`${LOG_FORMATS[logOutput.format](entry)}\n`);
}

if (isMainThread) channel.onmessage = (event) => record((event as { data: LogEntry }).data);
channel.unref();

export function log(level: LogLevel, logger: string, message: string, core?: string): void {
  const entry = { time: Date.now(), level, logger, message, core };
  if (isMainThread) record(entry);
  else channel.postMessage(entry);
}

/** Logs a fault of ours, with its stack. */
export function logError(logger: string, error: unknown, core?: string): void {
  log('ERROR', logger, error instanceof Error ? (error.stack ?? error.message) : String(error), core);
}
