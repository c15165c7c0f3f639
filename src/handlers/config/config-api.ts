// /config, /config/overlay and /config/params.
import { badRequest, notFound } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { Params } from '../../base/params.ts';
import type { Value, ValueObject } from '../../base/values.ts';
import { formatJsonFile } from '../../config/api-commands.ts';
import { editOverlay, editParamSets, type OverlayContext } from '../../config/edit-config.ts';
import { objectAt, OVERLAY_FILE, PARAMS_FILE, readJsonObject } from '../../config/overlay.ts';
import { PLUGIN_KINDS } from '../../config/plugin-kinds.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { paramsValue } from '../exchange.ts';
import type { Answer, CoreControl, SolrRequest } from '../handler.ts';
import { effectiveParams } from '../../config/request-params.ts';
import { describeConfig } from './describe-config.ts';
import { pathSegments, readCommands } from './api-request.ts';

/** Solr sends this with every change, and some clients look for the key. */
const WARNING = 'This response format is experimental.  It is likely to change in the future.';

const versionOf = ({ files }: CoreDefinition, file: string): number => (files.exists(file) ? 0 : -1);

function showParamSets(definition: CoreDefinition, name: string | undefined): ValueObject {
  const sets = objectAt(readJsonObject(definition.files, PARAMS_FILE), 'params');
  const shown = Object.entries(sets).filter(([key]) => name === undefined || key === name);
  const znodeVersion = versionOf(definition, PARAMS_FILE);
  const isListed = shown.length > 0 || (name === undefined && znodeVersion >= 0);
  return { znodeVersion, params: isListed ? new Map(shown) : undefined };
}

/** Adds to a handler's description the parameter sets that it uses, and the parameters that result. */
function expandParams(definition: CoreDefinition, name: string, described: Value, params: Params): Value {
  const spec = definition.config.handlers.get(name);
  if (!spec || !(described instanceof Map)) return described;
  const sets = objectAt(readJsonObject(definition.files, PARAMS_FILE), 'params');
  const used = [...spec.useParams, ...(params.get('useParams')?.split(',') ?? [])];
  if (used.length === 0) return described;
  return described
    .set(
      '_useParamsExpanded_',
      new Map(used.map((set) => [set, Object.hasOwn(sets, set) ? sets[set] : '[NOT AVAILABLE]'])),
    )
    .set(
      '_effectiveParams_',
      paramsValue(effectiveParams(Params.of({ useParams: params.get('useParams') }), spec, definition.config)),
    );
}

function showSection(definition: CoreDefinition, section: string, params: Params): Value {
  const all = describeConfig(definition);
  const shown = all.get(section) ?? (PLUGIN_KINDS.some(({ tag }) => tag === section) ? null : undefined);
  if (shown === undefined) throw notFound(`The config has no section "${section}".${didYouMean(section, all.keys())}`);
  if (!(shown instanceof Map)) return { [section]: shown };
  const wanted = params.get('componentName');
  const plugins = [...shown].filter(([name]) => wanted === undefined || name === wanted);
  if (wanted !== undefined && plugins.length === 0)
    throw notFound(`There is no ${section} "${wanted}".${didYouMean(wanted, shown.keys())}`);
  const expands = section === 'requestHandler' && params.bool('expandParams', false);
  return {
    [section]: new Map(
      plugins.map(([name, plugin]) => [name, expands ? expandParams(definition, name, plugin, params) : plugin]),
    ),
  };
}

function show(
  definition: CoreDefinition,
  [section, name]: readonly (string | undefined)[],
  params: Params,
): ValueObject {
  switch (section) {
    case undefined:
      return { config: describeConfig(definition) };
    case 'overlay':
      return {
        overlay: {
          znodeVersion: versionOf(definition, OVERLAY_FILE),
          ...readJsonObject(definition.files, OVERLAY_FILE),
        },
      };
    case 'params':
      return { response: showParamSets(definition, name) };
    case 'znodeVersion':
      return {
        znodeVersion: { overlay: versionOf(definition, OVERLAY_FILE), params: versionOf(definition, PARAMS_FILE) },
      };
    default:
      return { config: showSection(definition, section, params) };
  }
}

export async function serveConfig(
  request: SolrRequest,
  core: CoreControl,
  isSupported: OverlayContext['isSupported'],
): Promise<Answer> {
  const path = pathSegments(request);
  const params = request.params.withDefaults(Params.of({ wt: 'json' }));
  if (request.method === 'GET' || request.method === 'HEAD')
    return { params, sections: show(core.definition, path, params) };
  if (request.method !== 'POST') throw badRequest('The Config API takes GET to read and POST to change.');
  const commands = readCommands(request);
  await core.editConfig(({ files, configSource }) => {
    if (path[0] === 'params') {
      const sets = editParamSets(objectAt(readJsonObject(files, PARAMS_FILE), 'params'), commands);
      return new Map([[PARAMS_FILE, formatJsonFile({ params: sets })]]);
    }
    const overlay = editOverlay(readJsonObject(files, OVERLAY_FILE), commands, { root: configSource, isSupported });
    return new Map([[OVERLAY_FILE, formatJsonFile(overlay)]]);
  });
  return { params, sections: { WARNING } };
}
