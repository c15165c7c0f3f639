// Solr's JSON update commands: an array of documents, or an object of add, delete, commit, optimize and rollback.
import { didYouMean } from '../../base/nearest-name.ts';
import { Params } from '../../base/params.ts';
import type { UpdateCommand } from '../../base/update-commands.ts';
import { textOf } from '../../base/value-text.ts';
import { InputDocument, type Value } from '../../base/values.ts';
import { addOptions, ATOMIC_OPERATIONS, commitCommand, commitWithinOf, deleteById } from '../commands.ts';
import type { ReaderContext } from '../model.ts';
import { type Reading, whenArrived } from '../resumable.ts';
import { CLOSE_OBJECT, END, type JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from './scanner.ts';
import { eachElement } from './stream.ts';

const COMMANDS: readonly string[] = ['add', 'delete', 'commit', 'optimize', 'rollback'];
const ADD_OPTIONS: readonly string[] = ['overwrite', 'commitWithin', 'boost'];
const DELETE_OPTIONS: readonly string[] = ['id', 'query', 'commitWithin', '_version_', '_route_'];

export class JsonCommandReader {
  /** The keys of the last document, which the next one most likely repeats. */
  readonly #lastKeys: string[] = [];

  constructor(
    private readonly scanner: JsonScanner,
    private readonly context: ReaderContext,
  ) {}

  *read(): Reading {
    const { scanner } = this;
    for (let next; (next = yield* this.#peek()) !== END;) {
      if (next === OPEN_ARRAY) yield* this.#documents();
      else if (next === OPEN_OBJECT) yield* this.#commands();
      else throw scanner.expected('an array of documents or an object of commands');
    }
  }

  #peek(): Reading<number> {
    return whenArrived(this.scanner, () => this.scanner.peek());
  }

  #documents(): Reading {
    const { overwrite, commitWithin } = addOptions(this.context.params);
    return eachElement(
      this.scanner,
      () => this.#document(),
      (document, line) => this.context.emit({ kind: 'add', document, overwrite, commitWithin, line }),
    );
  }

  *#commands(): Reading {
    const { scanner, context } = this;
    scanner.open();
    for (
      let isFirst = true;
      yield* whenArrived(scanner, () => scanner.hasNext(CLOSE_OBJECT, isFirst));
      isFirst = false
    ) {
      const name = yield* whenArrived(scanner, () => scanner.key());
      const isList = (yield* this.#peek()) === OPEN_ARRAY;
      if (isList && name === 'add') yield* this.#documents();
      else if (isList && name === 'delete') {
        yield* eachElement(
          scanner,
          () => this.#delete(),
          (command) => context.emit(command),
        );
      } else context.emit(yield* whenArrived(scanner, () => this.#command(name)));
    }
  }

  #command(name: string): UpdateCommand {
    if (name === 'add') return this.#add();
    if (name === 'delete') return this.#delete();
    if (name === 'commit' || name === 'optimize') return commitCommand(name, this.#options(name), this.context.params);
    if (name === 'rollback') {
      this.#options(name);
      return { kind: 'rollback' };
    }
    const hint = didYouMean(name, COMMANDS) || ' Put documents in an array, or send them to /update/json/docs.';
    throw this.scanner.error(`Unknown command '${name}'.${hint}`);
  }

  /** Reads a command's object. `readOther` may claim a key by reading its value. */
  #options(command: string, known?: readonly string[], readOther?: (key: string) => boolean): Params {
    const { scanner } = this;
    if (scanner.peek() !== OPEN_OBJECT) throw scanner.expected(`an object after "${command}"`);
    const pairs: [string, string][] = [];
    scanner.open();
    for (let isFirst = true; scanner.hasNext(CLOSE_OBJECT, isFirst); isFirst = false) {
      const key = scanner.key();
      if (readOther?.(key)) continue;
      if (known?.includes(key) === false) throw scanner.error(`Unknown key '${key}' in "${command}".`);
      const value = scanner.value();
      if (value instanceof Map || Array.isArray(value)) throw scanner.error(`"${key}" takes a single value.`);
      if (value !== null) pairs.push([key, textOf(value)]);
    }
    return Params.fromPairs(pairs);
  }

  #add(): UpdateCommand {
    const line = this.scanner.line();
    const documents: InputDocument[] = [];
    const options = this.#options('add', ADD_OPTIONS, (key) => key === 'doc' && documents.push(this.#document()) > 0);
    if (documents.length !== 1) throw this.scanner.error('"add" needs exactly one "doc".');
    return { kind: 'add', document: documents[0], ...addOptions(options.withDefaults(this.context.params)), line };
  }

  #delete(): UpdateCommand {
    const { scanner } = this;
    const { params } = this.context;
    if (scanner.peek() !== OPEN_OBJECT) {
      const id = scanner.value();
      if (id === null || Array.isArray(id)) throw scanner.error('"delete" takes ids, or objects with "id" or "query".');
      return deleteById(textOf(id), params);
    }
    const own = this.#options('delete', DELETE_OPTIONS);
    const [id, query] = [own.get('id'), own.get('query')];
    if (id !== undefined && query === undefined) return deleteById(id, own.withDefaults(params));
    if (query === undefined) throw scanner.error('Missing id or query for delete.');
    return { kind: 'deleteByQuery', query, commitWithin: commitWithinOf(own.withDefaults(params)) };
  }

  #document(): InputDocument {
    const { scanner } = this;
    if (scanner.peek() !== OPEN_OBJECT) throw scanner.expected('a document in braces');
    const document = new InputDocument();
    scanner.open();
    for (let index = 0; scanner.hasNext(CLOSE_OBJECT, index === 0); index++) {
      const name = (this.#lastKeys[index] = scanner.key(this.#lastKeys[index]));
      if (name !== '_childDocuments_') document.add(name, this.#fieldValue());
      else if (scanner.peek() !== OPEN_ARRAY) throw scanner.expected('an array of child documents');
      else document.children = [...(document.children ?? []), ...scanner.array(() => this.#document())];
    }
    return document;
  }

  readonly #fieldValue = (): Value => {
    const next = this.scanner.peek();
    if (next === OPEN_ARRAY) return this.scanner.array(this.#fieldValue);
    return next === OPEN_OBJECT ? this.#objectValue() : this.scanner.value();
  };

  /** An object in a field is a child document, atomic operations, or Solr 4's value with a boost. */
  #objectValue(): Value {
    const document = this.#document();
    const { fields } = document;
    if (fields.has(this.context.uniqueKey ?? 'id')) return document;
    if (fields.size === 2 && fields.has('boost') && fields.has('value')) return fields.get('value') ?? null;
    if (ATOMIC_OPERATIONS.some((operation) => fields.has(operation))) return fields;
    return fields.size > 1 || [...fields.keys()].some((name) => this.context.isField?.(name)) ? document : fields;
  }
}
