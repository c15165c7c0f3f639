// What the Config API keeps beside solrconfig.xml: configoverlay.json and params.json.
import { badRequest, messageOf } from '../base/errors.ts';
import { Params } from '../base/params.ts';
import type { Resources } from '../base/resources.ts';
import type { ParamSet } from './model.ts';
import { isJsonObject, type Json, type JsonObject, pluginElement } from './plugin-spec.ts';
import type { Properties } from './properties.ts';
import { createElement, type XmlElement } from './xml-element.ts';

export const OVERLAY_FILE = 'configoverlay.json';
export const PARAMS_FILE = 'params.json';

/** The object in a JSON file; an empty one when there is no such file. */
export function readJsonObject(files: Resources, name: string): JsonObject {
  const text = files.exists(name) ? files.text(name).trim() : '';
  if (text === '') return {};
  let json: Json;
  try {
    json = JSON.parse(text) as Json;
  } catch (error) {
    throw badRequest(`${name} is not valid JSON: ${messageOf(error)}`);
  }
  if (!isJsonObject(json)) throw badRequest(`${name} must hold a JSON object.`);
  return json;
}

export function objectAt(parent: JsonObject, key: string): JsonObject {
  const json = Object.hasOwn(parent, key) ? parent[key] : undefined;
  return isJsonObject(json) ? json : {};
}

export function userProperties(overlay: JsonObject): Properties {
  return Object.fromEntries(
    Object.entries(objectAt(overlay, 'userProps')).map(([name, value]) => [name, String(value)]),
  );
}

const holdsAttributes = (tag: string): boolean => tag.endsWith('Cache') || tag.startsWith('request');

function withSettings(element: XmlElement, settings: JsonObject): XmlElement {
  const attributes = { ...element.attributes };
  const children = [...element.children];
  for (const [key, value] of Object.entries(settings)) {
    const found = children.findIndex((child) => child.tag === key);
    const index = found < 0 ? children.length : found;
    if (isJsonObject(value)) children[index] = withSettings(children[index] ?? createElement(key), value);
    else if (holdsAttributes(element.tag)) attributes[key] = String(value);
    else children[index] = { ...createElement(key, {}, String(value)), file: OVERLAY_FILE };
  }
  return { ...element, attributes, children };
}

/** The config as if the overlay's settings and plugins had been written into it. */
export function withOverlay(root: XmlElement, overlay: JsonObject): XmlElement {
  let { children } = withSettings(root, objectAt(overlay, 'props'));
  for (const tag of Object.keys(overlay).filter((key) => key !== 'props' && key !== 'userProps')) {
    const plugins = objectAt(overlay, tag);
    children = [
      ...children.filter((child) => child.tag !== tag || !Object.hasOwn(plugins, child.attributes.name)),
      ...Object.keys(plugins).map((name) => pluginElement(tag, { name, ...objectAt(plugins, name) }, OVERLAY_FILE)),
    ];
  }
  return { ...root, children };
}

function paramsIn(json: JsonObject): Params {
  return Params.fromPairs(
    Object.entries(json).flatMap(([name, value]) =>
      value === null || isJsonObject(value) ? [] : [value].flat().map((one) => [name, String(one)] as const),
    ),
  );
}

export function readParamSets(files: Resources): Map<string, ParamSet> {
  const sets = objectAt(readJsonObject(files, PARAMS_FILE), 'params');
  return new Map(
    Object.keys(sets).map((name) => {
      const set = objectAt(sets, name);
      const [appends, invariants] = ['_appends_', '_invariants_'].map((key) => paramsIn(objectAt(set, key)));
      return [name, { defaults: paramsIn(set), appends, invariants }];
    }),
  );
}
