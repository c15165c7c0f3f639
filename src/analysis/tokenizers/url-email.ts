import { lazyRequire } from '../../base/package.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, type Token } from '../token.ts';
import { ruleTokenizers, type TypedRule } from './spans.ts';
import { standardTokenizer } from './standard.ts';
import { wordBreakRules } from './word-break-rules.ts';

const topLevelDomains = lazyRequire<string[]>('tlds');

const MAIL_LINK = 'mail link';
/** Starts like a domain name but runs on, as "index.comments" does. */
const FALSE_DOMAIN = 'false domain';

const anyCase = (word: string): string => word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

function urlAndEmailRules(): TypedRule[] {
  const { raw } = String;
  const label = raw`[A-Za-z0-9]([A-Za-z0-9\-]*[A-Za-z0-9])?`;
  const endings = topLevelDomains().filter((name) => /^[a-z]+$/.test(name));
  const domain = `(${label}[.])+(${endings.map(anyCase).join('|')})`;
  const octet = '(0{0,2}[0-9]|0?[1-9][0-9]|1[0-9][0-9]|2[0-4][0-9]|25[0-5])';
  const address = raw`${octet}([.]${octet}){3}|\[[0-9a-fA-F]*:[0-9a-fA-F:.]+\]`;
  const host = `(${label}([.]${label})*|${address})`;
  const plain = raw`[\w\-.~!$&'\(\)*+,;=]|%[0-9a-fA-F]{2}`;
  const port = ':[0-9]{1,5}';
  const path = raw`(\/(${plain}|[:@])*)`;
  const query = raw`(\?(${plain}|[:@\/?])*)`;
  const fragment = raw`(#(${plain}|[:@\/?])*)`;
  const rest = `(${port})?${path}*${query}?${fragment}?`;
  const login = `((${plain})*(:(${plain})*)?@)?`;
  const web = raw`${anyCase('https?')}:\/\/${login}${host}${rest}|${anyCase('ftp')}:\/\/${login}${host}(${port})?${path}+${fragment}?`;
  const file = raw`${anyCase('file')}:(\/\/${host}?)?([\/\\]([A-Za-z][:\|])?(${plain}|[:@])*)+${query}?${fragment}?`;
  const atom = raw`([\w!#$%&'*+\-\/=?^\x60\{\|\}~]+|"([\x01-\x08\x0b\x0c\x0e-\x21\x23-\x5b\x5d-\x7e]|\\[\x00-\x7f])*")`;
  const email = raw`${atom}([.]${atom})*@(${domain}|\[[\x21-\x5a\x5e-\x7e]*\])`;
  return [
    ['<URL>', `${web}|${file}|(${domain}|${address})${rest}|${domain}[.]${path}${rest}`],
    ['<EMAIL>', email],
    [MAIL_LINK, `${anyCase('mailto')}:${email}`],
    ...wordBreakRules(),
    [FALSE_DOMAIN, raw`${domain}[\w\-]+([.][\w\-]+)*`],
  ];
}

const urlEmailMatches = ruleTokenizers(urlAndEmailRules);

/** The standard tokenizer, except that it keeps URLs and e-mail addresses whole. */
export function urlEmailTokenizer(longest: number): Tokenizer {
  const matches = urlEmailMatches(longest);
  const standard = standardTokenizer(longest);

  function split(token: Token): Token[] {
    const { text, start, end, type } = token;
    if (type === FALSE_DOMAIN) {
      return standard
        .tokenize(text)
        .tokens.map((word) => ({ ...word, start: start + word.start, end: start + word.end }));
    }
    if (type !== MAIL_LINK) return [token];
    const colon = text.indexOf(':');
    return [
      createToken(text.slice(0, colon), start, start + colon, '<ALPHANUM>'),
      createToken(text.slice(colon + 1), start + colon + 1, end, '<EMAIL>'),
    ];
  }

  return {
    tokenize(text) {
      const stream = matches.tokenize(text);
      return { ...stream, tokens: stream.tokens.flatMap(split) };
    },
  };
}
