// The Config API's commands, as pure functions from one overlay or params.json to the next.
import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { type ApiCommand, applyCommands, asObject, type Operation, requiredText, without } from './api-commands.ts';
import { objectAt, OVERLAY_FILE } from './overlay.ts';
import { PLUGIN_KINDS } from './plugin-kinds.ts';
import { isJsonObject, type Json, type JsonObject } from './plugin-spec.ts';
import { shortClassName, type XmlElement } from './xml-element.ts';

type SettingType = 'integer' | 'boolean' | 'text';

const under = (prefix: string, settings: Record<string, SettingType>): [string, SettingType][] =>
  Object.entries(settings).map(([name, type]) => [`${prefix}.${name}`, type]);

const EDITABLE_SETTINGS: ReadonlyMap<string, SettingType> = new Map([
  ...under('updateHandler.autoCommit', { maxDocs: 'integer', maxTime: 'integer', openSearcher: 'boolean' }),
  ...under('updateHandler.autoSoftCommit', { maxDocs: 'integer', maxTime: 'integer' }),
  ...under('updateHandler.commitWithin', { softCommit: 'boolean' }),
  ...['filterCache', 'queryResultCache', 'documentCache', 'fieldValueCache'].flatMap((cache) =>
    under(`query.${cache}`, {
      class: 'text',
      enabled: 'boolean',
      size: cache === 'filterCache' ? 'text' : 'integer',
      initialSize: 'integer',
      autowarmCount: 'integer',
      maxRamMB: 'integer',
      regenerator: 'text',
    }),
  ),
  ...under('query', {
    maxBooleanClauses: 'text',
    useFilterForSortedQuery: 'text',
    queryResultWindowSize: 'text',
    queryResultMaxDocsCached: 'text',
    enableLazyFieldLoading: 'text',
    boolTofilterOptimizer: 'text',
  }),
  ...under('requestDispatcher', { handleSelect: 'text' }),
  ...under('requestDispatcher.requestParsers', {
    multipartUploadLimitInKB: 'text',
    formdataUploadLimitInKB: 'text',
    enableRemoteStreaming: 'boolean',
    enableStreamBody: 'boolean',
    addHttpRequestToContext: 'text',
  }),
]);

/** A copy with `value` at `path`, or without what is there when it is undefined. */
function withValue(json: JsonObject, [key, ...rest]: readonly string[], value: Json | undefined): JsonObject {
  const inner = rest.length > 0 ? withValue(objectAt(json, key), rest, value) : value;
  return inner === undefined ? without(json, key) : { ...json, [key]: inner };
}

function settingType(name: string): SettingType {
  const type = EDITABLE_SETTINGS.get(name);
  if (!type) throw badRequest(`'${name}' is not an editable property.${didYouMean(name, EDITABLE_SETTINGS.keys())}`);
  return type;
}

function settingValue(name: string, value: Json): Json | undefined {
  const type = settingType(name);
  const text = String(value);
  if (value === null) return undefined;
  if (type === 'integer' && /^-?\d+$/.test(text)) return Number(text);
  if (type === 'boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (type === 'text' && typeof value !== 'object') return text;
  throw badRequest(`Property ${name} must be of ${type} type, but is ${JSON.stringify(value)}.`);
}

function nameIn(value: Json): string {
  return requiredText(isJsonObject(value) ? value : { name: value }, 'name');
}

const SETTING_OPERATIONS: Readonly<Record<string, Operation<JsonObject>>> = {
  'set-property': (overlay, value) =>
    Object.entries(asObject(value)).reduce(
      (next, [name, setting]) => withValue(next, ['props', ...name.split('.')], settingValue(name, setting)),
      overlay,
    ),
  'unset-property'(overlay, value) {
    settingType(nameIn(value));
    const path = ['props', ...nameIn(value).split('.')];
    return path.slice(0, -1).reduce(objectAt, overlay)[path[path.length - 1]] === undefined
      ? overlay
      : withValue(overlay, path, undefined);
  },
  'set-user-property': (overlay, value) => ({
    ...overlay,
    userProps: { ...objectAt(overlay, 'userProps'), ...asObject(value) },
  }),
  'unset-user-property'(overlay, value) {
    if (!Object.hasOwn(objectAt(overlay, 'userProps'), nameIn(value)))
      throw badRequest(`No such property '${nameIn(value)}'.`);
    return withValue(overlay, ['userProps', nameIn(value)], undefined);
  },
};

export interface OverlayContext {
  /** The config as it is now. */
  readonly root: XmlElement;
  isSupported(tag: string, className: string): boolean;
}

function pluginOperations(tag: string, { root, isSupported }: OverlayContext): [string, Operation<JsonObject>][] {
  const noun = tag.toLowerCase();
  const isInOverlay = (overlay: JsonObject, name: string): boolean => Object.hasOwn(objectAt(overlay, tag), name);
  const isInXml = (name: string): boolean =>
    root.children.some((child) => child.tag === tag && child.attributes.name === name && child.file !== OVERLAY_FILE);
  const put =
    (mustExist: boolean): Operation<JsonObject> =>
    (overlay, value) => {
      const name = requiredText(asObject(value), 'name');
      const className = tag === 'initParams' ? undefined : requiredText(asObject(value), 'class');
      if (className && !isSupported(tag, shortClassName(className)))
        throw badRequest(`The ${tag} class ${className} is not supported.`);
      if ((isInOverlay(overlay, name) || isInXml(name)) === mustExist) return withValue(overlay, [tag, name], value);
      throw badRequest(
        mustExist
          ? `'${name}' does not exist. Use add-${noun}.`
          : `'${name}' already exists. Use update-${noun} to change it.`,
      );
    };
  const remove: Operation<JsonObject> = (overlay, value) => {
    const name = nameIn(value);
    if (isInOverlay(overlay, name)) return withValue(overlay, [tag, name], undefined);
    throw badRequest(
      isInXml(name)
        ? `'${name}' is declared in solrconfig.xml, and can be removed only there.`
        : `No such ${tag} '${name}'.`,
    );
  };
  return [
    [`add-${noun}`, put(false)],
    [`create-${noun}`, put(false)],
    [`update-${noun}`, put(true)],
    [`delete-${noun}`, remove],
  ];
}

export function editOverlay(overlay: JsonObject, commands: readonly ApiCommand[], context: OverlayContext): JsonObject {
  const operations = [
    ...Object.entries(SETTING_OPERATIONS),
    ...PLUGIN_KINDS.flatMap(({ tag, isEditable }) => (isEditable ? pluginOperations(tag, context) : [])),
  ];
  const lowerCased = commands.map(({ name, value }) => ({ name: name.toLowerCase(), value }));
  return applyCommands(overlay, lowerCased, new Map(operations));
}

/** Null removes a parameter. */
function mergedParams(old: JsonObject, changes: JsonObject): JsonObject {
  return Object.entries(changes).reduce((set, [name, value]) => {
    if (isJsonObject(value)) return withValue(set, [name], mergedParams(objectAt(set, name), value));
    return withValue(set, [name], value ?? undefined);
  }, old);
}

function existingSet(sets: JsonObject, name: string): JsonObject {
  if (!Object.hasOwn(sets, name))
    throw badRequest(`There is no parameter set '${name}'.${didYouMean(name, Object.keys(sets))}`);
  return objectAt(sets, name);
}

/** Under the empty key, a set counts its updates. */
const putSets =
  (merges: boolean): Operation<JsonObject> =>
  (sets, value) =>
    Object.entries(asObject(value)).reduce((next, [name, changes]) => {
      if (!/^[\w.-]+$/.test(name))
        throw badRequest(`The name '${name}' may have only letters, digits, '_', '-' and '.'.`);
      const old = merges ? existingSet(next, name) : {};
      const v = Number(objectAt(objectAt(next, name), '').v ?? -1) + 1;
      return {
        ...next,
        [name]: { ...mergedParams(without(old, ''), asObject(changes, `The set '${name}'`)), '': { v } },
      };
    }, sets);

const deleteSet: Operation<JsonObject> = (sets, value) => {
  existingSet(sets, nameIn(value));
  return without(sets, nameIn(value));
};

export function editParamSets(sets: JsonObject, commands: readonly ApiCommand[]): JsonObject {
  return applyCommands(
    sets,
    commands,
    new Map([
      ['set', putSets(false)],
      ['update', putSets(true)],
      ['delete', deleteSet],
    ]),
  );
}
