export interface LogEntry {
  readonly level: 'ERROR' | 'WARNING';
  readonly code: string;
  readonly message: string;
  readonly details?: object;
}

/** A failure that the request or the descriptor caused, with one log entry for each fault. */
export class AnalysisError extends Error {
  constructor(readonly entries: readonly LogEntry[]) {
    super(entries.map(({ message }) => message).join(' '));
  }
}

export function errorEntry(code: string, message: string, details?: object): LogEntry {
  return { level: 'ERROR', code, message, details };
}

export function fail(code: string, message: string, details?: object): never {
  throw new AnalysisError([errorEntry(code, message, details)]);
}

/** For what is well formed but cannot be done. */
export function refuse(message: string): never {
  return fail('E044', message);
}
