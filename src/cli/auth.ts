import { copyFileSync } from 'node:fs';
import { asObject } from '../config/api-commands.ts';
import type { JsonObject } from '../config/plugin-spec.ts';
import { randomPassword } from '../http/access/passwords.ts';
import { deleteUser, setUser, setUserRole } from '../http/access/security-api.ts';
import { SecurityFile } from '../http/access/security-file.ts';

export interface HomeFlag {
  readonly home: string;
}

export interface EnableFlags extends HomeFlag {
  readonly credentials: string;
  readonly reader: string;
}

export interface AddFlags extends HomeFlag {
  readonly role?: string;
}

const EVERY_ROLE = ['reader', 'writer', 'admin'];

/** Health checks need no password. Config files can hold a database's, so only administrators read them. */
const PERMISSIONS: readonly JsonObject[] = [
  { name: 'health', role: null },
  { name: 'system-info', collection: null, path: '/admin/info/system', role: EVERY_ROLE },
  ...['read', 'schema-read', 'core-admin-read', 'collection-admin-read', 'metrics-read'].map((name) => ({
    name,
    role: EVERY_ROLE,
  })),
  { name: 'update', role: ['writer', 'admin'] },
  { name: 'all', role: 'admin' },
];

/** The file with one more user, and a line that tells of it. */
function withUser(json: JsonObject, credentials: string, role?: string): [json: JsonObject, report: string] {
  const [user, ...rest] = credentials.split(':');
  const password = rest.length > 0 ? rest.join(':') : randomPassword();
  const authentication = setUser(asObject(json.authentication), { [user]: password });
  const roles: JsonObject =
    role && json.authorization ? { authorization: setUserRole(asObject(json.authorization), { [user]: role }) } : {};
  const report = `User ${user}${role ? ` (${role})` : ''}: ${rest.length > 0 ? 'the password is set' : `password ${password}`}`;
  return [{ ...json, authentication, ...roles }, report];
}

function enabledFile(home: string): [file: SecurityFile, json: JsonObject] {
  const file = new SecurityFile(home);
  if (!file.policy?.credentials) throw new Error(`${home} has no authentication. Run "sundog auth enable" first.`);
  return [file, file.policy.json];
}

export function enable({ home, credentials, reader }: EnableFlags): void {
  const file = new SecurityFile(home);
  if (file.policy) throw new Error(`${file.path} already has rules. Use "sundog auth add", or "disable" first.`);
  if (credentials.split(':')[0] === reader.split(':')[0]) throw new Error('The two users need different names.');
  const empty = {
    authentication: { class: 'solr.BasicAuthPlugin', blockUnknown: false },
    authorization: {
      class: 'solr.RuleBasedAuthorizationPlugin',
      permissions: PERMISSIONS.map((permission, i) => ({ ...permission, index: i + 1 })),
    },
  };
  const [withAdmin, adminReport] = withUser(empty, credentials, 'admin');
  const [json, readerReport] = withUser(withAdmin, reader, 'reader');
  file.save(json);
  console.log(`Wrote ${file.path}. Passwords are kept only as hashes.\n${adminReport}\n${readerReport}`);
}

export function addUser(credentials: string, { home, role }: AddFlags): void {
  const [file, former] = enabledFile(home);
  const isNew = !file.policy?.credentials?.has(credentials.split(':')[0]);
  const [json, report] = withUser(former, credentials, role ?? (isNew ? 'reader' : undefined));
  file.save(json);
  console.log(report);
}

export function removeUser(user: string, home: string): void {
  const [file, json] = enabledFile(home);
  const roles: JsonObject = json.authorization
    ? { authorization: setUserRole(asObject(json.authorization), { [user]: null }) }
    : {};
  file.save({ ...json, authentication: deleteUser(asObject(json.authentication), user), ...roles });
  console.log(`Removed ${user}.`);
}

export function disable(home: string): void {
  const [file] = enabledFile(home);
  copyFileSync(file.path, `${file.path}.disabled`);
  file.save({});
  console.log(`Authentication is off. The former rules are in ${file.path}.disabled.`);
}
