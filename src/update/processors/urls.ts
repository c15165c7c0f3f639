// The processors that derive ranking signals from a page's address.
import { badRequest } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import { log } from '../../base/log.ts';
import { parseDecimal } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, type Value } from '../../base/values.ts';
import { changingDocuments, type ProcessorFactory } from './model.ts';

const URL_PARTS = /^([a-z][a-z\d+.-]*:\/\/(?:[^/?#@]*@)?(\[[^\]]*\]|[^/?#:]*)[^/?#]*)([^?#]*)(\?[^#]*)?(#.*)?$/i;
const LANDING_PAGE = /(?:\/|(?:index|welcome)\.(?:html?|phtml|shtml|xml|php|aspx?))$/;

/** Resolves `.`, `..` and repeated slashes, and leaves all else as written. */
function normalPath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.map((step) => `/${step}`).join('') + (/\/\.{0,2}$/.test(path) ? '/' : '');
}

export const classifyUrl: ProcessorFactory = (args) => {
  const input = args.get('inputField', 'url');
  const isEnabled = args.bool('enabled', true);
  return changingDocuments((document, { updater }) => {
    const given = document.values(input).at(0);
    if (!isEnabled || typeof given !== 'string') return;
    const parts = /\s/.test(given) ? null : URL_PARTS.exec(given);
    if (!parts) return log('WARN', 'update', `Cannot classify "${given}", which is no URL.`, updater.host.coreName);
    const [, origin, host, written, query = '', fragment = ''] = parts;
    const path = normalPath(written);
    const url = origin + path + query + fragment;
    const suffix = LANDING_PAGE.exec(path.toLowerCase())?.[0] ?? '';
    const levels = path
      .slice(0, path.length - suffix.length)
      .split('/')
      .filter(Boolean).length;
    const outputs: [string | undefined, Value][] = [
      [args.get('lengthOutputField', 'url_length'), url.length],
      [args.get('levelsOutputField', 'url_levels'), levels],
      [args.get('toplevelOutputField', 'url_toplevel'), Number(levels === 0 && !query)],
      [args.get('landingpageOutputField', 'url_landingpage'), Number(suffix !== '' && !query)],
      [args.get('domainOutputField'), host],
      [
        args.get('canonicalUrlOutputField'),
        url.endsWith(`/${suffix}`) ? url.slice(0, url.length - suffix.length) : url,
      ],
    ];
    for (const [name, value] of outputs) if (name !== undefined) document.fields.set(name, value);
  });
};

/** Each line of the file has a pattern and a factor. A document gets the product of those that match. */
export const boostByPattern: ProcessorFactory = (args, _, { files }) => {
  if (!args.bool('enabled', true)) return (next) => next;
  const file = args.required('boostFilename');
  const rules = files
    .text(file)
    .split('\n')
    .flatMap((line, i) => {
      const words = line
        .replace(/(^|\s)#.*/, '')
        .trim()
        .split(/\s+/);
      if (words[0] === '') return [];
      const factor = words.length === 2 ? parseDecimal(words[1]) : undefined;
      if (factor === undefined) throw badRequest(`${file}:${i + 1}: expected a pattern and a number.`);
      return { pattern: new JavaPattern(words[0]), factor };
    });
  return changingDocuments((document) => {
    const value = document.values(args.get('inputField', 'url')).at(0);
    if (value === undefined || value instanceof Map) return;
    const boost = rules.reduce((all, { pattern, factor }) => (pattern.matches(textOf(value)) ? all * factor : all), 1);
    document.fields.set(args.get('boostField', 'urlboost'), new Double(boost));
  });
};
