// Answers as literals of Python, Ruby and PHP, and in PHP's serialized form.
import { textOf } from '../base/value-text.ts';
import { numberOf, type Value } from '../base/values.ts';
import { type Dialect, LiteralPrinter } from './json/literal-printer.ts';
import { callbackOf, JSON_DIALECT } from './json/writer.ts';
import type { ResponseWriter } from './model.ts';
import { isDocument, isNumeric, numberType, type Pairs, pairsOf } from './shapes.ts';

const PYTHON_ESCAPES: Readonly<Record<string, string>> = {
  "'": "\\'",
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function quotePython(text: string): string {
  const escaped = text.replace(
    /[^ -&(-[\]-\x7f]/g,
    (character) => PYTHON_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `${/[^\t\n\r -\x7f]/.test(text) ? 'u' : ''}'${escaped}'`;
}

const quotePlainly = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

/** PHP's arrays cannot repeat a key, so repeats are numbered. */
function withDistinctNames(pairs: Pairs): Pairs {
  const seen = new Map<string, number>();
  return pairs.map(([name, value]) => {
    const repeats = seen.get(name ?? '') ?? 0;
    seen.set(name ?? '', repeats + 1);
    return [repeats === 0 ? name : `${name ?? ''} ${repeats}`, value];
  });
}

const PYTHON: Dialect = {
  ...JSON_DIALECT,
  words: {
    null: 'None',
    true: 'True',
    false: 'False',
    NaN: "float('NaN')",
    Infinity: "float('Inf')",
    '-Infinity': "-float('Inf')",
  },
  quote: quotePython,
  key: (name) => `${quotePython(name)}:`,
};

const RUBY: Dialect = {
  ...JSON_DIALECT,
  words: { ...JSON_DIALECT.words, null: 'nil', NaN: '(0.0/0.0)', Infinity: '(1.0/0.0)', '-Infinity': '-(1.0/0.0)' },
  quote: quotePlainly,
  key: (name) => `${quotePlainly(name)}=>`,
};

const PHP: Dialect = {
  ...RUBY,
  object: ['array(', ')'],
  array: ['array(', ')'],
  words: { ...JSON_DIALECT.words, NaN: "'NaN'", Infinity: "'Infinity'", '-Infinity': "'-Infinity'" },
  pairsAsObject: withDistinctNames,
};

function literalWriter(dialect: Dialect, contentType: string): ResponseWriter {
  return {
    contentType: () => contentType,
    write(sections, params) {
      const [callback, literal] = [callbackOf(params), new LiteralPrinter(dialect, params).print(sections, 0)];
      return callback ? `${callback}(${literal})\n` : `${literal}\n`;
    },
  };
}

/** The order in which Solr serializes a document's fields. */
const listsLast = (pairs: Pairs): Pairs =>
  pairs.toSorted((a, b) => Number(Array.isArray(a[1])) - Number(Array.isArray(b[1])));

function serialize(value: Value): string {
  if (value === null) return 'N;';
  if (typeof value === 'boolean') return `b:${Number(value)};`;
  if (isNumeric(value)) {
    if (!Number.isFinite(numberOf(value))) return serialize(textOf(value));
    return `${['int', 'long'].includes(numberType(value)) ? 'i' : 'd'}:${textOf(value)};`;
  }
  if (typeof value === 'string' || value instanceof Date || value instanceof Uint8Array) {
    const text = textOf(value);
    return `s:${Buffer.byteLength(text)}:"${text}";`;
  }
  const members = Array.isArray(value)
    ? value.map((element, index) => `i:${index};${serialize(element)}`)
    : withDistinctNames(isDocument(value) ? listsLast(pairsOf(value)) : pairsOf(value)).map(
        ([name, member]) => serialize(name ?? '') + serialize(member),
      );
  return `a:${members.length}:{${members.join('')}}`;
}

export const pythonWriter: ResponseWriter = literalWriter(PYTHON, 'text/plain; charset=US-ASCII');
export const rubyWriter: ResponseWriter = literalWriter(RUBY, 'text/plain;charset=utf-8');
export const phpWriter: ResponseWriter = literalWriter(PHP, 'text/x-php;charset=utf-8');
export const serializedPhpWriter: ResponseWriter = {
  contentType: () => 'text/x-php-serialized;charset=utf-8',
  write: serialize,
};
