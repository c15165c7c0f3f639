// The Data Import Handler's commands.
import { basename, dirname, isAbsolute } from 'node:path';
import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { NamedList, type ValueObject } from '../base/values.ts';
import { ConfigDirectory } from '../config/config-directory.ts';
import type { HandlerSpec } from '../config/model.ts';
import { paramsOf } from '../config/plugin-spec.ts';
import { parseXml, readXml } from '../config/xml-reader.ts';
import { extract, limitsOf } from '../extract/extractor.ts';
import { type Attributes, type DataConfig, readDataConfig } from '../import/data-config.ts';
import { ImportRun } from '../import/import-run.ts';
import { Permissions } from '../import/permissions.ts';
import { statusMessages } from '../import/status.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Updater } from '../update/updater.ts';
import { wholeBytes } from './extract-handler.ts';
import type { Answer, HandlerFactory, Reply, SolrRequest } from './handler.ts';

const COMMANDS: readonly string[] = ['status', 'full-import', 'delta-import', 'abort', 'reload-config', 'show-config'];

/** The latest run of each handler. It belongs to the updater, and so outlasts a reload of the core. */
const latestRuns = new WeakMap<Updater, Map<string, ImportRun>>();

function runsOf(updater: Updater): Map<string, ImportRun> {
  const known = latestRuns.get(updater);
  if (known) return known;
  const runs = new Map<string, ImportRun>();
  latestRuns.set(updater, runs);
  updater.onClose(() => runs.forEach((run) => run.abort()));
  return runs;
}

const configName = (spec: HandlerSpec): string | undefined =>
  spec.invariants.get('config') ?? spec.defaults.get('config');

/** The file is read anew for each command. No request can name another. */
function configFile(spec: HandlerSpec, definition: CoreDefinition): [files: ConfigDirectory, name: string] {
  const name = configName(spec);
  if (name === undefined)
    throw badRequest(`${spec.name} needs <str name="config">data-config.xml</str> in its defaults.`);
  if (!isAbsolute(name)) return [new ConfigDirectory(definition.files.directory), name];
  return [new ConfigDirectory(dirname(new Permissions(definition).path(name, 'config'))), basename(name)];
}

function declaredSources({ args }: HandlerSpec): Attributes[] {
  const defaults = args.get('defaults');
  const lists = defaults instanceof NamedList ? defaults.getAll('datasource') : [];
  return lists.map((list) => Object.fromEntries([...paramsOf(list).entries].map(([name, [value]]) => [name, value])));
}

function loadConfig({ givenParams }: SolrRequest, spec: HandlerSpec, definition: CoreDefinition): DataConfig {
  const permissions = new Permissions(definition);
  // As it was given: its `${…}` are not the request's macros.
  const given = givenParams.get('dataConfig');
  if (given) permissions.require('allowDataConfigParam', 'A dataConfig in a request');
  const config = readDataConfig(
    given ? parseXml(given) : readXml(...configFile(spec, definition)),
    declaredSources(spec),
  );
  if (config.script !== undefined) permissions.require('allowImportScripts', 'A <script> in a data config');
  return config;
}

function withEntities(config: DataConfig, wanted: readonly string[]): DataConfig {
  const names = config.entities.map(({ name }) => name);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw badRequest(`There is no top-level entity "${unknown}".${didYouMean(unknown, names)}`);
  return { ...config, entities: config.entities.filter(({ name }) => wanted.length === 0 || wanted.includes(name)) };
}

async function startImport(
  request: SolrRequest,
  spec: HandlerSpec,
  updater: Updater,
  isDelta: boolean,
): Promise<ValueObject> {
  const { params, bodies } = request;
  const limits = limitsOf(paramsOf(spec.args));
  const body = bodies.length > 0 ? await wholeBytes(bodies[0], limits.unpackedMb) : undefined;
  const runs = runsOf(updater);
  const latest = runs.get(spec.name);
  if (latest && !latest.end) return {};
  const config = withEntities(loadConfig(request, spec, updater.definition), params.getAll('entity').filter(Boolean));
  const run = new ImportRun(
    {
      handlerName: spec.name,
      isDelta,
      config,
      params,
      body,
      extract: (bytes, name, format) => extract({ bytes, name, format }, limits),
    },
    updater,
  );
  runs.set(spec.name, run);
  const isDebug = params.bool('debug', false);
  if (isDebug || body || params.bool('synchronous', false)) await run.finished;
  return isDebug ? { mode: 'debug', documents: run.preview.splice(0) } : { importResponse: '' };
}

async function handle(request: SolrRequest, spec: HandlerSpec, updater: Updater): Promise<Answer | Reply> {
  const command = request.params.get('command');
  if (command !== undefined && !COMMANDS.includes(command))
    throw badRequest(`Unknown command "${command}". There are ${COMMANDS.join(', ')}.`);
  const latest = (): ImportRun | undefined => runsOf(updater).get(spec.name);
  let more: ValueObject = {};
  if (command === 'show-config') {
    const [files, name] = configFile(spec, updater.definition);
    if (!name.endsWith('.xml')) throw badRequest(`${name} is not an XML file.`);
    return { status: 200, contentType: 'application/xml', body: files.bytes(name) };
  } else if (command === 'reload-config') {
    const { entities } = loadConfig(request, spec, updater.definition);
    more = { importResponse: 'Configuration Re-loaded sucessfully', entities: entities.map(({ name }) => name) };
  } else if (command === 'abort') {
    latest()?.abort();
    await latest()?.finished;
  } else if (command?.endsWith('-import')) more = await startImport(request, spec, updater, command === 'delta-import');
  const run = latest();
  const isBusy = run !== undefined && !run.end;
  return {
    sections: {
      initArgs: new NamedList().add('defaults', new NamedList().add('config', configName(spec) ?? null)),
      command,
      status: isBusy ? 'busy' : 'idle',
      importResponse: isBusy ? 'A command is still running...' : '',
      ...more,
      statusMessages: run ? statusMessages(run) : new Map(),
    },
  };
}

export const importHandler: HandlerFactory = (spec) => ({
  kind: 'update',
  handle: (request, updater) => handle(request, spec, updater),
});
