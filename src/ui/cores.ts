import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { solr } from './api.ts';

export interface CoreStatus {
  readonly name: string;
  readonly instanceDir: string;
  readonly dataDir: string;
  readonly config: string;
  readonly schema: string;
  readonly uptime: number;
  readonly index?: {
    readonly numDocs: number;
    readonly deletedDocs: number;
    readonly segmentCount: number;
    readonly sizeInBytes: number;
    readonly version: number;
    readonly current?: boolean;
    readonly lastModified?: string;
  };
  readonly rebuild?: {
    readonly state: 'running' | 'failed';
    readonly fields: readonly string[];
    readonly docsDone: number;
    readonly docsTotal: number;
    readonly error?: string;
  };
}

export interface CoreList {
  readonly status: Readonly<Record<string, CoreStatus>>;
  /** Why each core that did not load failed. */
  readonly initFailures: Readonly<Record<string, string>>;
}

export const loadCores = (signal: AbortSignal, core?: string): Promise<CoreList> =>
  solr('admin/cores', { action: 'STATUS', core }, { signal });

type Handlers = Readonly<Record<string, { readonly class: string; readonly [setting: string]: unknown }>>;

/** A core's request handlers, by path. */
export async function loadHandlers(core: string, signal: AbortSignal): Promise<Handlers> {
  const answer = await solr<{ config: { requestHandler: Handlers } }>(`${core}/config/requestHandler`, {}, { signal });
  return answer.config.requestHandler;
}

export const CoresContext = createContext<CoreList & { reload(): void }>({
  status: {},
  initFailures: {},
  reload: () => undefined,
});

/** The server's cores, which the shell keeps fresh. Call `reload` after changing one. */
export const useCores = (): CoreList & { reload(): void } => useContext(CoresContext);
