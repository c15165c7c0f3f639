import type { LearningSummary } from '../analysis-api/features/learn.ts';
import type { LogEntry } from '../analysis-api/log.ts';
import type { TaskReport } from '../analysis-api/tasks.ts';
import { basicAuth } from '../base/basic-auth.ts';
import { startServer } from '../server/start-server.ts';
import { type ServerFlags, solrUrlOf } from './flags.ts';

export interface LearnFlags extends ServerFlags {
  readonly core: string;
  readonly home?: string;
}

interface Progress {
  readonly result?: LearningSummary;
  readonly status: { readonly elapsedMs: number; readonly tasks: readonly TaskReport[] };
  readonly log: readonly LogEntry[];
}

const POLL_MS = 500;
const CLEAR_LINE = '\r\x1b[K';
const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

async function errorOf(reply: Response): Promise<Error> {
  if (reply.status === 404) return new Error('The learning was stopped, or this server cannot learn.');
  const { log = [], error } = (await reply.json()) as Partial<Progress> & { error?: { msg: string } };
  return new Error(
    error?.msg ??
      log
        .map(({ message, details }) =>
          details && 'description' in details ? `${message} ${details.description}` : message,
        )
        .join('\n'),
  );
}

async function follow(location: string, headers: Record<string, string>): Promise<void> {
  const status = (line: string): unknown => process.stdout.isTTY && process.stdout.write(CLEAR_LINE + line);
  for (let printed = 0; ;) {
    const reply = await fetch(`${location}/result?timeoutMs=${POLL_MS}`, { headers });
    status('');
    if (!reply.ok) throw await errorOf(reply);
    const {
      result,
      status: { tasks, elapsedMs },
    } = (await reply.json()) as Progress;
    for (; ['DONE', 'SKIPPED'].includes(tasks.at(printed)?.status ?? ''); printed++) {
      const task = tasks[printed];
      console.log(`${task.name}: ${task.status === 'SKIPPED' ? 'skipped' : seconds(task.elapsedMs ?? 0)}`);
    }
    if (result)
      return console.log(
        `Learned ${result.labels} labels (${result.featureFields.join(', ')}) from ${result.documents} ${result.language} documents in ${seconds(elapsedMs)}.`,
      );
    const running = tasks.at(printed);
    if (running) status(`${running.name}: ${Math.round(100 * (running.progress ?? 0))}%`);
  }
}

export async function learn(flags: LearnFlags): Promise<void> {
  const { core, home, credentials } = flags;
  const headers = { 'content-type': 'application/json', ...basicAuth(credentials) };
  const own = home === undefined ? undefined : await startServer({ home, port: 0 });
  try {
    const url = new URL(`/api/v2/learn?${new URLSearchParams({ core })}`, own?.url ?? solrUrlOf(flags));
    const reply = await fetch(url, { method: 'POST', headers }).catch(() => {
      throw new Error(`No server answers at ${url.origin}. Start one, or name its home directory with --home.`);
    });
    const location = reply.headers.get('location');
    if (location === null) throw await errorOf(reply);
    await follow(location, headers);
  } finally {
    await own?.close();
  }
}
