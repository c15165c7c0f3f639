// Java's .properties files, and the ${name:default} placeholders that they fill.
import { badRequest } from '../base/errors.ts';

export type Properties = Readonly<Record<string, string>>;

const UNESCAPED: Properties = { t: '\t', n: '\n', r: '\r', f: '\f' };
const ESCAPED: Properties = { '\t': 't', '\n': 'n', '\r': 'r', '\f': 'f' };

function unescape(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.|$))/gs, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (UNESCAPED[character] ?? character),
  );
}

export function parseProperties(text: string): Record<string, string> {
  const lines = text.split(/\r\n?|\n/);
  const pairs: [string, string][] = [];
  for (let i = 0; i < lines.length; i++) {
    let line = lines[i].trimStart();
    if (line === '' || line[0] === '#' || line[0] === '!') continue;
    while (/(?<!\\)(\\\\)*\\$/.test(line) && i + 1 < lines.length) line = line.slice(0, -1) + lines[++i].trimStart();
    const parts = /^((?:\\.|[^\\\s=:])*)\s*[=:]?\s*(.*)$/s.exec(line);
    if (parts) pairs.push([unescape(parts[1]), unescape(parts[2])]);
  }
  return Object.fromEntries(pairs);
}

export function formatProperties(properties: Properties): string {
  const escape = (text: string, special: RegExp): string =>
    text
      .replace(special, (character) => `\\${ESCAPED[character] ?? character}`)
      .replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return Object.entries(properties)
    .map(([name, value]) => `${escape(name, /[\\\t\n\r\f =:#!]/g)}=${escape(value, /[\\\t\n\r\f]|^ /g)}\n`)
    .join('');
}

/** Fills `${name}` and `${name:default}`. `$$` stands for one dollar sign. */
export function substitute(text: string, properties: Properties): string {
  if (!text.includes('$')) return text;
  return text.replace(
    /\$\$|\$\{([^:}]*)(?::((?:\$\{[^}]*\}|[^}])*))?\}/g,
    (_, name: string | undefined, fallback: string | undefined) => {
      if (name === undefined) return '$';
      if (Object.hasOwn(properties, name)) return properties[name];
      if (fallback !== undefined) return substitute(fallback, properties);
      throw badRequest(
        `The property "${name}" has no value. Set it in core.properties, or give a default as \${${name}:value}.`,
      );
    },
  );
}

/** The text that `substitute` turns into `text`. */
export function escapePlaceholders(text: string): string {
  return text.replace(/\$(?=[${])/g, '$$$$');
}
