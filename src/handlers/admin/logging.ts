import { badRequest } from '../../base/errors.ts';
import {
  levelOf,
  LOG_LEVELS,
  type LogLevel,
  loggerNames,
  logLevels,
  recentLog,
  REMEMBERED_ENTRIES,
} from '../../base/log.ts';
import type { Params } from '../../base/params.ts';
import { DocumentList, Long, ResultDocument, type Value, type ValueObject } from '../../base/values.ts';
import type { ContainerHandler } from '../handler.ts';

const LEVELS: string[] = ['ALL', 'TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'OFF'];
/** The levels of Log4j and of java.util.logging that Sundog has under another name. */
const SYNONYMS: ReadonlyMap<string, LogLevel> = new Map([
  ['ALL', 'TRACE'],
  ['FINEST', 'TRACE'],
  ['FINE', 'DEBUG'],
  ['CONFIG', 'INFO'],
  ['WARNING', 'WARN'],
  ['SEVERE', 'ERROR'],
  ['FATAL', 'ERROR'],
]);

function parseLevel(text: string): LogLevel {
  const name = text.toUpperCase();
  const level = SYNONYMS.get(name) ?? LOG_LEVELS.find((one) => one === name);
  if (!level) throw badRequest(`"${text}" is not a log level. Use one of ${LEVELS.join(', ')}.`);
  return level;
}

function parseSetting(setting: string): [logger: string, level: LogLevel | undefined] {
  const parts = setting.split(':');
  if (parts.length !== 2) throw badRequest(`Invalid format, expected logger:level, but set is "${setting}".`);
  return [parts[0] || 'root', /^(unset|null)?$/i.test(parts[1]) ? undefined : parseLevel(parts[1])];
}

function history(params: Params): ValueObject {
  const since = Number(params.get('since'));
  if (!Number.isInteger(since))
    throw badRequest(`since must be a time in milliseconds, but is "${params.get('since')}".`);
  const lowest = LOG_LEVELS.indexOf(parseLevel(params.get('threshold', 'WARN')));
  const documents = recentLog
    .filter(({ time, level }) => time > since && LOG_LEVELS.indexOf(level) >= lowest)
    .map(({ time, level, logger, message, core = '' }) => {
      const fields = { time: new Date(time), level, logger, message, core };
      return new ResultDocument(new Map<string, Value>(Object.entries(fields)));
    });
  return {
    info: { levels: LEVELS, last: new Long(recentLog.at(-1)?.time ?? -1), buffer: REMEMBERED_ENTRIES },
    history: new DocumentList(documents.length, 0, documents),
  };
}

export const logging: ContainerHandler = ({ params }) => {
  for (const [logger, level] of params.getAll('set').map(parseSetting)) {
    if (level) logLevels.set(logger, level);
    else logLevels.delete(logger);
  }
  if (params.has('since')) return { sections: { watcher: 'Sundog', ...history(params) } };
  const names = new Set(['root', ...[...loggerNames, ...logLevels.keys()].sort()]);
  const loggers = [...names].map((name) => ({ name, level: levelOf(name), set: logLevels.has(name) }));
  return { sections: { watcher: 'Sundog', levels: LEVELS, loggers } };
};
