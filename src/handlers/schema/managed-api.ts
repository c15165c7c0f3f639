// /schema/analysis/{stopwords,synonyms}/NAME and /schema/managed. Changes are saved at once and apply from the next reload.
import { readdirSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { managedFileName } from '../../analysis/managed-resources.ts';
import { badRequest, forbidden, notFound } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { sortTerms } from '../../base/term-order.ts';
import { formatDate } from '../../base/value-text.ts';
import type { ValueObject } from '../../base/values.ts';
import { formatJsonFile } from '../../config/api-commands.ts';
import { ConfigDirectory } from '../../config/config-directory.ts';
import { objectAt, readJsonObject } from '../../config/overlay.ts';
import { isJsonObject, type Json, type JsonObject } from '../../config/plugin-spec.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { pathSegments, readJsonBody } from '../config/api-request.ts';
import type { Answer, CoreControl, SolrRequest } from '../handler.ts';
import { type Entries, MANAGED_KINDS, type ManagedKind } from './managed-lists.ts';

/** How many analyzers use each resource of a kind. One that only has a file is there with 0. */
function resourcesOf({ schema, files }: CoreDefinition, { kind, factories }: ManagedKind): Map<string, number> {
  const [prefix, suffix] = managedFileName(kind, '*').split('*');
  const saved = readdirSync(files.directory).filter((file) => file.startsWith(prefix) && file.endsWith(suffix));
  const users = new Map(saved.map((file) => [file.slice(prefix.length, -suffix.length), 0]));
  const analyzers = new Set([...schema.types.values()].flatMap((type) => [type.indexAnalyzer, type.queryAnalyzer]));
  for (const { className, attributes } of [...analyzers].flatMap(({ steps }) => steps)) {
    if (factories.includes(className)) users.set(attributes.managed, (users.get(attributes.managed) ?? 0) + 1);
  }
  return users;
}

/** A resource as its file is now, which may be ahead of what the analyzers have. */
class ManagedResource {
  readonly #entries: Entries = new Map();
  readonly #updatedAt: Json | undefined;
  #initArgs: JsonObject;

  constructor(
    private readonly kind: ManagedKind,
    readonly file: string,
    directory: string,
  ) {
    const saved = readJsonObject(new ConfigDirectory(directory), file);
    this.#initArgs = { ignoreCase: false, ...objectAt(saved, 'initArgs') };
    this.#updatedAt = saved.updatedSinceInit;
    kind.add(this.#entries, saved[kind.dataKey] ?? [], this.#ignoresCase);
  }

  get #ignoresCase(): boolean {
    return String(this.#initArgs.ignoreCase) === 'true';
  }

  /** The entries for a word: of every spelling, where case is ignored. */
  #keysFor(word: string): string[] {
    const fold = (text: string): string => (this.#ignoresCase ? text.toLowerCase() : text);
    return [...this.#entries.keys()].filter((key) => fold(key) === fold(word));
  }

  /** Solr decodes the word in a path twice, so clients such as Solarium encode it twice. */
  #wordMeantBy(written: string): string {
    const word = [written, unescape(written.replaceAll('+', ' '))].find((one) => this.#keysFor(one).length > 0);
    if (word === undefined) throw notFound(`${written} not found in these ${this.kind.kind}.`);
    return word;
  }

  show(written: string | undefined, loadedAt: Date): ValueObject {
    if (written !== undefined) {
      const word = this.#wordMeantBy(written);
      const found = sortTerms(
        [...new Set(this.#keysFor(word).flatMap((key) => this.#entries.get(key) ?? []))].map(String),
      );
      return { [word]: this.kind.kind === 'stopwords' ? found[0] : found };
    }
    const { answerKey, dataKey, dataOf } = this.kind;
    const updatedAt = Date.parse(String(this.#updatedAt)) >= loadedAt.getTime() ? this.#updatedAt : undefined;
    return {
      [answerKey]: {
        initArgs: this.#initArgs,
        initializedOn: formatDate(loadedAt),
        updatedSinceInit: updatedAt,
        [dataKey]: dataOf(this.#entries),
      },
    };
  }

  remove(word: string): void {
    for (const key of this.#keysFor(this.#wordMeantBy(word))) this.#entries.delete(key);
  }

  /** Takes bare entries, or an object in the shape of the file. */
  update(body: Json): void {
    const { dataKey } = this.kind;
    const isWrapped = isJsonObject(body) && ('initArgs' in body || dataKey in body);
    const ignoredCase = this.#ignoresCase;
    if (isWrapped) this.#initArgs = { ...this.#initArgs, ...objectAt(body, 'initArgs') };
    if (ignoredCase && !this.#ignoresCase && this.kind.kind === 'stopwords') {
      throw badRequest('ignoreCase cannot go from true to false, because the words have been put in lower case.');
    }
    this.kind.add(this.#entries, isWrapped ? (body[dataKey] ?? []) : body, this.#ignoresCase);
  }

  format(): string {
    const { dataKey, dataOf } = this.kind;
    return formatJsonFile({
      initArgs: this.#initArgs,
      updatedSinceInit: formatDate(new Date()),
      [dataKey]: dataOf(this.#entries),
    });
  }
}

function listResources(definition: CoreDefinition): ValueObject[] {
  return MANAGED_KINDS.flatMap((kind) => {
    const users = resourcesOf(definition, kind);
    return sortTerms([...users.keys()]).map((name) => ({
      resourceId: `/schema/analysis/${kind.kind}/${name}`,
      class: kind.className,
      numObservers: String(users.get(name)),
    }));
  });
}

export async function serveManaged(request: SolrRequest, core: CoreControl): Promise<Answer> {
  const [section, kindName, name = '', ...rest] = pathSegments(request);
  const { definition } = core;
  if (section === 'managed') return { sections: { managedResources: listResources(definition) } };
  const kind = MANAGED_KINDS.find((one) => one.kind === kindName);
  if (!kind || !/^[\w.-]+$/.test(name)) {
    throw badRequest('Managed resources are at /schema/analysis/stopwords/NAME and /schema/analysis/synonyms/NAME.');
  }
  const word = rest.length > 0 ? rest.join('/') : undefined;
  const users = resourcesOf(definition, kind);
  const body = request.method === 'PUT' || request.method === 'POST' ? readJsonBody(request) : undefined;
  const registers = isJsonObject(body) && typeof body.class === 'string' && body.class.includes('Managed');
  if (!users.has(name) && !registers) {
    throw badRequest(
      `No REST managed resource registered for path /schema${request.subPath}.${didYouMean(name, users.keys())}`,
    );
  }
  const open = (): ManagedResource =>
    new ManagedResource(kind, managedFileName(kind.kind, name), definition.files.directory);
  if (body === undefined && request.method !== 'DELETE') return { sections: open().show(word, definition.loadedAt) };

  await core.saveConfig(() => {
    const resource = open();
    if (body !== undefined) resource.update(registers ? [] : body);
    else if (word !== undefined) resource.remove(word);
    else if (users.get(name) === 0) return new Map([[resource.file, null]]);
    else throw forbidden(`Cannot delete ${name}, because the schema uses it.`);
    return new Map([[resource.file, resource.format()]]);
  });
  return { sections: {} };
}
