// Text that arrives with its tokens, in Solr's JSON or "simple" format.
import type { Analyzer } from '../../analysis/analyzer.ts';
import { createToken, streamOf, type Token, type TokenStream } from '../../analysis/token.ts';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { isJsonObject, type Json, type JsonObject } from '../../config/plugin-spec.ts';
import { shortClassName } from '../../config/xml-element.ts';
import type { FieldClass } from '../field-class.ts';
import { TEXT, TEXT_CODEC } from './text.ts';

interface PreAnalyzed {
  readonly stored?: string | Uint8Array;
  /** Each with the format's one-letter keys. */
  readonly tokens: readonly JsonObject[];
  readonly payloadEncoding: 'base64' | 'hex';
}

function parseJsonFormat(text: string): PreAnalyzed {
  let json: Json | undefined;
  try {
    json = JSON.parse(text) as Json;
  } catch {
    json = undefined;
  }
  const { v, str, bin, tokens = [] } = isJsonObject(json) ? json : ({} as JsonObject);
  if (v !== '1' || !Array.isArray(tokens) || !tokens.every(isJsonObject)) {
    throw badRequest('A pre-analyzed value must be JSON such as {"v":"1","str":"Text","tokens":[{"t":"text"}]}.');
  }
  if (str !== undefined && bin !== undefined)
    throw badRequest('A pre-analyzed value cannot have both "str" and "bin".');
  const stored = typeof bin === 'string' ? Buffer.from(bin, 'base64') : typeof str === 'string' ? str : undefined;
  return { stored, tokens, payloadEncoding: 'base64' };
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const unescape = (text = ''): string =>
  text.replace(/\\([\\ ,=nrt])/g, (_, character: string) => ESCAPES[character] ?? character);

function parseSimpleFormat(text: string): PreAnalyzed {
  const parts = /^1 (?:=((?:\\.|[^\\=])*)=)?(?!=)(.*)$/s.exec(text);
  if (!parts) throw badRequest('A pre-analyzed value must be like "1 =Stored text=token,i=2 token".');
  const tokens = (parts[2].match(/(?:\\.|[^\\ ])+/gs) ?? []).map((token) => {
    const [term, ...settings] = token.match(/^(?:\\.|[^\\,])*|,(?:\\.|[^\\,])*/gs) ?? [];
    const pairs = settings.map((setting) => [
      setting.slice(1, setting.indexOf('=')),
      unescape(setting.slice(setting.indexOf('=') + 1)),
    ]);
    return { ...(Object.fromEntries(pairs) as JsonObject), t: unescape(term) };
  });
  return { stored: parts[1] === undefined ? undefined : unescape(parts[1]), tokens, payloadEncoding: 'hex' };
}

function tokensOf({ tokens, payloadEncoding }: PreAnalyzed): TokenStream {
  let end = -1;
  const made = tokens.map(({ t = '', s, e, i = 1, y = 'word', f = '0', p }, index): Token => {
    const start = Number(s ?? end + 1);
    end = Number(e ?? start + String(t).length);
    const positionIncrement = Number(i);
    if (![start, end - start, positionIncrement - (index === 0 ? 1 : 0)].every((n) => Number.isInteger(n) && n >= 0)) {
      throw badRequest(
        `The pre-analyzed token "${String(t)}" has impossible offsets or an impossible position increment.`,
      );
    }
    const payload = typeof p === 'string' ? Buffer.from(p, payloadEncoding) : undefined;
    return {
      ...createToken(String(t), start, end, String(y)),
      positionIncrement,
      flags: parseInt(String(f), 16),
      payload,
    };
  });
  return streamOf(made, Math.max(end, 0));
}

export const PRE_ANALYZED: FieldClass = {
  ...TEXT,
  accepts: [...(TEXT.accepts ?? []), 'parserImpl'],
  create({ args, analyzers }) {
    const format = shortClassName(args.get('parserImpl', 'json')).replace('PreAnalyzedParser', '').toLowerCase();
    if (format !== 'json' && format !== 'simple') throw badRequest('parserImpl must be json or simple.');
    const parseFormat = format === 'json' ? parseJsonFormat : parseSimpleFormat;
    const read = (text: string): PreAnalyzed =>
      text === '' ? { tokens: [], payloadEncoding: 'hex' } : parseFormat(text);
    const analyze = (text: string): TokenStream => tokensOf(read(text));
    const indexAnalyzer: Analyzer = {
      analyze,
      stages: (text) => [
        { className: 'org.apache.solr.schema.PreAnalyzedField$PreAnalyzedTokenizer', stream: analyze(text) },
      ],
      normalize: String,
      steps: [],
    };
    return {
      ...TEXT_CODEC,
      indexAnalyzer,
      queryAnalyzer: analyzers.query ?? indexAnalyzer,
      parse(input) {
        analyze(textOf(input));
        return textOf(input);
      },
      displayStored: (value) => read(textOf(value)).stored,
    };
  },
};
