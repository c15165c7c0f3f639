// Solr's XML update commands. Of a DTD only short, literal entities count, so none can name a file or multiply.
import type * as Saxes from 'saxes';
import { badRequest } from '../../base/errors.ts';
import { limitNote, limits } from '../../base/limits.ts';
import { lazyRequire } from '../../base/package.ts';
import { Params } from '../../base/params.ts';
import { InputDocument, type Value } from '../../base/values.ts';
import { type AddOptions, addOptions, commitCommand, commitWithinOf, deleteById } from '../commands.ts';
import type { ReaderContext, TextReader } from '../model.ts';
import { declareEntities } from './entities.ts';

const saxes: () => typeof Saxes = lazyRequire('saxes');

type Attributes = Readonly<Record<string, string | undefined>>;

/** What an open element does with its content. */
interface Element {
  child(tag: string, attributes: Attributes): Element;
  text?(text: string): void;
  close?(): void;
}

/** Adds to a field's atomic operations; an operation that repeats collects its values. */
function addOperation(document: InputDocument, name: string, operation: string, value: Value): void {
  const existing = document.fields.get(name);
  const operations = existing instanceof Map ? existing : new Map<string, Value>();
  new InputDocument(operations).add(operation, value);
  document.fields.set(name, operations);
}

export class XmlUpdateReader implements TextReader {
  readonly #parser: Saxes.SaxesParser = new (saxes().SaxesParser)();
  #isBlank = true;
  /** Read since the last command, which is what memory holds at once. */
  readonly #held = { elements: 0, chars: 0 };
  private readonly context: ReaderContext;

  constructor(context: ReaderContext) {
    this.context = {
      ...context,
      emit: (command) => {
        this.#held.elements = this.#held.chars = 0;
        context.emit(command);
      },
    };
    const open = [this.#commands()];
    const takeText = (text: string): void => open[open.length - 1].text?.(text);
    this.#parser.on('opentag', ({ name, attributes }) => {
      if (open.length > limits.dataDepth) throw this.#error(`elements are nested more than ${limits.dataDepth} deep.`);
      if (++this.#held.elements > limits.values)
        throw this.#error(`a document has too many elements ${limitNote('values')}.`);
      open.push(open[open.length - 1].child(name.slice(name.indexOf(':') + 1), attributes as Attributes));
    });
    this.#parser.on('closetag', () => open.pop()?.close?.());
    this.#parser.on('doctype', (doctype) => declareEntities(doctype, this.#parser.ENTITIES));
    this.#parser.on('text', takeText);
    this.#parser.on('cdata', takeText);
    this.#parser.on('error', (error) => {
      throw this.#error(error.message.replace(/^\d+:\d+: /, ''));
    });
  }

  write(text: string): void {
    const content = this.#isBlank && /^\s*(<\?xml|$)/.test(text) ? text.trimStart() : text;
    if (this.#held.chars > limits.bodyBytes) throw this.#error(`a document is too long ${limitNote('bodyBytes')}.`);
    this.#held.chars += text.length;
    this.#isBlank &&= content === '';
    this.#parser.write(content);
  }

  end(): void {
    this.#parser.close();
  }

  #error(reason: string): Error {
    return badRequest(`Cannot parse XML at line ${this.#parser.line}, column ${this.#parser.column}: ${reason}`);
  }

  /** Commands may stand inside any wrapper, such as `<update>`. */
  #commands(options?: AddOptions): Element {
    const { context } = this;
    return {
      child: (tag, attributes) => {
        if (tag === 'doc') {
          if (!options && !context.takesBareDocuments) throw this.#error('<doc> must stand inside <add>.');
          const { line } = this.#parser;
          return this.#document((document) =>
            context.emit({ kind: 'add', document, overwrite: true, ...options, line }),
          );
        }
        const own = Params.of(attributes);
        if (tag === 'add') return this.#commands(addOptions(own.withDefaults(context.params)));
        if (tag === 'delete') return this.#deletes(own.withDefaults(context.params));
        if (tag === 'commit' || tag === 'optimize') context.emit(commitCommand(tag, own, context.params));
        if (tag === 'rollback') context.emit({ kind: 'rollback' });
        return this.#commands(options);
      },
    };
  }

  #deletes(options: Params): Element {
    return {
      child: (tag, { version, _route_ }) => {
        if (tag !== 'id' && tag !== 'query') throw this.#error(`<delete> takes <id> and <query>, not <${tag}>.`);
        let text = '';
        return {
          child: (inner) => {
            throw this.#error(`<${tag}> takes text, not <${inner}>.`);
          },
          text: (more) => (text += more),
          close: () =>
            this.context.emit(
              tag === 'id'
                ? deleteById(text, options.with({ _version_: version, _route_ }))
                : { kind: 'deleteByQuery', query: text, commitWithin: commitWithinOf(options) },
            ),
        };
      },
    };
  }

  #document(take: (document: InputDocument) => void): Element {
    const document = new InputDocument();
    return {
      child: (tag, attributes) => {
        const { name } = attributes;
        if (tag === 'field') return this.#field(document, attributes);
        if (tag !== 'doc') throw this.#error(`<doc> takes <field> and <doc>, not <${tag}>.`);
        return this.#document((child) => (name ? document.add(name, child) : (document.children ??= []).push(child)));
      },
      close: () => take(document),
    };
  }

  #field(document: InputDocument, { name, update, null: isNull }: Attributes): Element {
    if (name === undefined) throw this.#error('<field> needs a name attribute.');
    let text = '';
    const children: InputDocument[] = [];
    return {
      child: (tag) => {
        if (tag !== 'doc') throw this.#error(`field "${name}" holds <${tag}>. Write < as &lt;, or use CDATA.`);
        return this.#document((child) => children.push(child));
      },
      text: (more) => (text += more),
      close: () => {
        const value = isNull === 'true' ? null : children.length > 0 ? children : text;
        if (document.fields.has(name) && document.fields.get(name) instanceof Map !== (update !== undefined)) {
          throw this.#error(`field "${name}" comes both with and without an update attribute. Give it to all or none.`);
        }
        if (update !== undefined) addOperation(document, name, update, value);
        else document.add(name, value);
      },
    };
  }
}
