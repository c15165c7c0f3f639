// The server and the machine, under the names that Solr's clients and monitors read.
import * as os from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { LUCENE_VERSION, SOLR_VERSION, VERSION } from '../../base/package.ts';
import { Double, Long, NamedList, type ValueObject } from '../../base/values.ts';
import { liveThreads } from '../../base/worker-channel.ts';
import type { ContainerHandler, HandlerFactory } from '../handler.ts';
import { readableSize } from './index-info.ts';

/** The main thread's JavaScript heap. */
export function heap(): { used: number; total: number; max: number } {
  const { used_heap_size: used, total_heap_size: total, heap_size_limit: max } = getHeapStatistics();
  return { used, total, max };
}

export function processCpuNanoseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) * 1000;
}

function memory(): ValueObject {
  const { used, total, max } = heap();
  const percent = (100 * used) / max;
  return {
    free: readableSize(total - used),
    total: readableSize(total),
    max: readableSize(max),
    used: `${readableSize(used)} (%${percent.toFixed(1)})`,
    raw: {
      free: new Long(total - used),
      total: new Long(total),
      max: new Long(max),
      used: new Long(used),
      'used%': new Double(percent),
    },
  };
}

function platform(startedAt: Date): ValueObject {
  const processors = os.availableParallelism();
  return {
    lucene: {
      'solr-spec-version': SOLR_VERSION,
      'solr-impl-version': `${SOLR_VERSION} Sundog ${VERSION}`,
      'lucene-spec-version': LUCENE_VERSION,
      'lucene-impl-version': `${LUCENE_VERSION} Sundog ${VERSION}`,
    },
    jvm: {
      version: process.versions.node,
      name: 'Node.js',
      vm: { name: 'V8', version: process.versions.v8 },
      processors,
      memory: memory(),
      jmx: {
        commandLineArgs: process.execArgv,
        startTime: startedAt,
        upTimeMS: new Long(Date.now() - startedAt.getTime()),
      },
    },
    security: {},
    system: {
      name: os.type(),
      arch: os.arch(),
      availableProcessors: processors,
      systemLoadAverage: new Double(os.loadavg()[0]),
      version: os.release(),
      freePhysicalMemorySize: new Long(os.freemem()),
      totalPhysicalMemorySize: new Long(os.totalmem()),
      freeMemorySize: new Long(os.freemem()),
      totalMemorySize: new Long(os.totalmem()),
      processCpuTime: new Long(processCpuNanoseconds()),
    },
    sundog: { version: VERSION, residentBytes: new Long(process.memoryUsage.rss()) },
  };
}

export const systemInfo: ContainerHandler = ({ access }, { home, coreRoot, startedAt }) => ({
  sections: {
    mode: 'std',
    solr_home: home,
    core_root: coreRoot,
    ...platform(startedAt),
    security: { username: access?.user, roles: access && [...access.roles] },
  },
});

export const coreSystemHandler: HandlerFactory = () => ({
  kind: 'admin',
  handle(_, { definition, startedAt, instanceDir, dataDir }, container) {
    const directory = { cwd: process.cwd(), instance: instanceDir, data: dataDir, dirimpl: 'SQLite', index: dataDir };
    const core = { schema: definition.schema.name, host: os.hostname(), now: new Date(), start: startedAt, directory };
    return { sections: { core, mode: 'std', ...platform(container.startedAt) } };
  },
});

/** The counterparts of Java's system properties. The environment may hold secrets, and is never shown. */
export const systemProperties: ContainerHandler = ({ params }, { home }) => {
  const all = new Map([
    ['solr.solr.home', home],
    ['sundog.version', VERSION],
    ['node.version', process.versions.node],
    ['os.name', os.type()],
    ['os.arch', os.arch()],
    ['os.version', os.release()],
    ['user.dir', process.cwd()],
    ['user.timezone', Intl.DateTimeFormat().resolvedOptions().timeZone],
    ['file.encoding', 'UTF-8'],
    ['line.separator', os.EOL],
  ]);
  const name = params.get('name');
  return { sections: { 'system.properties': name === undefined ? all : new Map([[name, all.get(name) ?? null]]) } };
};

export const threadDump: ContainerHandler = () => {
  const main = { id: 0, name: 'main', pending: 1, busyMs: performance.eventLoopUtilization().active };
  const threads = [main, ...liveThreads()].map(({ id, name, pending, busyMs }): [string, ValueObject] => [
    'thread',
    { id: new Long(id), name, state: pending > 0 ? 'RUNNABLE' : 'WAITING', cpuTime: `${busyMs.toFixed(4)}ms` },
  ]);
  return { sections: { system: { threadCount: { current: threads.length }, threadDump: new NamedList(threads) } } };
};
