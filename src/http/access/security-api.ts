// /admin/authentication and /admin/authorization, which show and edit the two sections of security.json.
import { badRequest } from '../../base/errors.ts';
import { applyCommands, asObject, type Operation, without } from '../../config/api-commands.ts';
import type { Json, JsonObject } from '../../config/plugin-spec.ts';
import { readCommands } from '../../handlers/config/api-request.ts';
import type { ContainerHandler } from '../../handlers/handler.ts';
import { hashPassword } from './passwords.ts';
import { readPermission } from './permissions.ts';
import type { Section } from './policy.ts';
import type { SecurityFile } from './security-file.ts';

type Edit = Operation<JsonObject>;

const PROPERTIES: readonly string[] = ['blockUnknown', 'realm', 'forwardCredentials'];

/** Merges `changes` into one of a section's maps. Null removes a key. */
function merged(section: JsonObject, key: string, changes: JsonObject): JsonObject {
  const entries = Object.entries({ ...asObject(section[key] ?? {}), ...changes });
  return { ...section, [key]: Object.fromEntries(entries.filter(([, value]) => value !== null)) };
}

export const setUser: Edit = (section, value) => {
  const users = Object.entries(asObject(value)).map(([user, password]) => {
    if (/^[^:\p{Cc}]+$/u.test(user) && typeof password === 'string' && password) return [user, hashPassword(password)];
    throw badRequest('A user needs a name without a colon, and a password that is a string and not empty.');
  });
  return merged(section, 'credentials', Object.fromEntries(users) as JsonObject);
};

export const deleteUser: Edit = (section, value) => {
  const user = String(value);
  if (!Object.hasOwn(asObject(section.credentials), user)) throw badRequest(`No such user ${user}.`);
  return merged(section, 'credentials', { [user]: null });
};

const setProperty: Edit = (section, value) => {
  const unknown = Object.keys(asObject(value)).find((key) => !PROPERTIES.includes(key));
  if (unknown) throw badRequest(`Unknown property ${unknown}. Use ${PROPERTIES.join(', ')}.`);
  return { ...section, ...asObject(value) };
};

export const setUserRole: Edit = (section, value) => merged(section, 'user-role', asObject(value));

/** Edits the list of permissions, and numbers it from 1 again. */
function ofPermissions(edit: (list: JsonObject[], value: Json) => JsonObject[]): Edit {
  return (section, value) => {
    const list = edit(
      [section.permissions ?? []].flat().map((one) => asObject(one)),
      value,
    );
    list.forEach(readPermission);
    return { ...section, permissions: list.map((one, i) => ({ ...without(one, 'before'), index: i + 1 })) };
  };
}

function positionOf(list: readonly JsonObject[], index: Json | undefined): number {
  const position = Number(index) - 1;
  if (Number.isInteger(position) && position >= 0 && position < list.length) return position;
  throw badRequest(`No such index: ${String(index)}. The permissions are numbered from 1 to ${list.length}.`);
}

/** A permission replaces the one at its `index`, goes in front of the one at `before`, or else goes last. */
function withPermission(list: JsonObject[], permission: JsonObject): JsonObject[] {
  const replaced = permission.index === undefined ? undefined : list[positionOf(list, permission.index)];
  const next = permission.before === undefined ? replaced : list[positionOf(list, permission.before)];
  if (!next) return [...list, permission];
  return list.flatMap((one) => [...(one === next ? [permission] : []), ...(one === replaced ? [] : [one])]);
}

const OPERATIONS: Readonly<Record<Section, ReadonlyMap<string, Edit>>> = {
  authentication: new Map([
    ['set-user', setUser],
    ['delete-user', deleteUser],
    ['set-property', setProperty],
  ]),
  authorization: new Map([
    ['set-user-role', setUserRole],
    ['set-permission', ofPermissions((list, value) => withPermission(list, asObject(value)))],
    [
      'update-permission',
      ofPermissions((list, value) =>
        withPermission(list, { ...list[positionOf(list, asObject(value).index)], ...asObject(value) }),
      ),
    ],
    ['delete-permission', ofPermissions((list, value) => list.toSpliced(positionOf(list, value), 1))],
  ]),
};

function sectionHandler(file: SecurityFile, name: Section): ContainerHandler {
  return async (request) => {
    const section = file.json[name];
    if (request.method === 'GET' || request.method === 'HEAD') {
      return {
        sections: section
          ? { [`${name}.enabled`]: true, [name]: section }
          : { errorMessages: [`No ${name} configured`] },
      };
    }
    if (!section) throw badRequest(`No ${name} plugin configured. Set it up with "sundog auth enable".`);
    const commands = readCommands(request);
    await file.edit((json) => ({ ...json, [name]: applyCommands(asObject(json[name]), commands, OPERATIONS[name]) }));
    return { sections: {} };
  };
}

export function securityHandlers(file: SecurityFile): [path: string, handler: ContainerHandler][] {
  return (['authentication', 'authorization'] as const).map((name) => [`/admin/${name}`, sectionHandler(file, name)]);
}
