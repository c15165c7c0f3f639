// Detects the language of documents, and can move their fields to ones that are analyzed for it.
import { badRequest } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, type InputDocument, type Value } from '../../base/values.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import type { Schema } from '../../schema/model.ts';
import { isAtomic } from '../atomic.ts';
import { listOf, type ProcessorFactory, schemaOf, type Step } from './model.ts';

interface Detector {
  detect(text: string): { language: string; isReliable(): boolean; getScores(): Record<string, number> };
}

let detector: Detector | undefined;

async function loadDetector(): Promise<Detector> {
  return (detector = (await import('eld/small')).eld);
}

/** Reads `ja:cjk ko:cjk`. */
function codeMap(params: Params, name: string): Map<string, string> {
  const pairs = params
    .get(name, '')
    .split(/[\s,]+/)
    .filter(Boolean);
  return new Map(
    pairs.map((pair) => {
      const [from, to] = pair.split(':');
      if (!to) throw badRequest(`${name} takes pairs such as ja:cjk, but has "${pair}".`);
      return [from, to];
    }),
  );
}

/** Gives the name of a field in a language. A pattern that comes with a request is not run. */
function fieldNamer(params: Params, configured: Params): (name: string, code: string) => string {
  const source = params.get('langid.map.pattern');
  if (source !== configured.get('langid.map.pattern')) throw badRequest('Set langid.map.pattern in solrconfig.xml.');
  const pattern = new JavaPattern(source ?? '(.*)');
  const replacement = params.get('langid.map.replace', '$1_{lang}');
  const codes = codeMap(params, 'langid.map.lcmap');
  return (name, code) => {
    const suffix = (codes.get(code) ?? code).replace(/[$\\]/g, '\\$&');
    return pattern.replace(name, pattern.replacer(replacement.replace('{lang}', () => suffix)), 1);
  };
}

/** A field's values, or those that an atomic update sets. */
function valuesOf(document: InputDocument, name: string): Value[] {
  return document.values(name).flatMap((value) => (value instanceof Map ? asList(value.get('set')) : [value]));
}

class LanguageTagger {
  readonly #inputs: string[];
  readonly #allowed: string[];
  readonly #codes: Map<string, string>;
  readonly #nameIn: (name: string, code: string) => string;

  constructor(
    private readonly params: Params,
    configured: Params,
  ) {
    this.#inputs = listOf(params, 'langid.fl');
    if (this.#inputs.length === 0) throw badRequest('langid.fl must name the fields to detect the language of.');
    this.#allowed = [...listOf(params, 'langid.allowlist'), ...listOf(params, 'langid.whitelist')];
    this.#codes = codeMap(params, 'langid.lcmap');
    this.#nameIn = fieldNamer(params, configured);
  }

  tag(document: InputDocument, schema: Schema, using: Detector): void {
    const { params } = this;
    const isPartial = isAtomic(document);
    if (isPartial && this.#inputs.every((name) => valuesOf(document, name).length === 0)) return;
    const [field, listField] = [params.get('langid.langField', 'language'), params.get('langid.langsField')];
    const firstText = (name: string): string => textOf(valuesOf(document, name).at(0) ?? '');
    const fallback =
      listOf(params, 'langid.fallbackFields').map(firstText).find(Boolean) ?? params.get('langid.fallback', '');
    const languageOf = (names: readonly string[]): string => {
      const code = this.#detect(document, names, using);
      return code !== undefined && this.#isAllowed(code) ? code : fallback;
    };

    const keeps = document.fields.has(field) && !params.bool('langid.overwrite', false);
    const given = this.#codes.get(firstText(field)) ?? firstText(field);
    const language = keeps ? (this.#isAllowed(given) ? given : fallback) : languageOf(this.#inputs);
    if (!keeps && field) document.fields.set(field, language);

    const languages = new Set([language]);
    const mapped = params.bool('langid.map', false) ? this.#fields('langid.map.fl', this.#inputs) : [];
    const individual = params.bool('langid.map.individual', false)
      ? this.#fields('langid.map.individual.fl', mapped)
      : [];
    for (const name of new Set([...mapped, ...(mapped.length > 0 ? individual : [])])) {
      const value = document.fields.get(name);
      if (value === undefined) continue;
      const code = individual.includes(name) ? languageOf([name]) : language;
      languages.add(code);
      const target = this.#nameIn(name, code);
      if (params.bool('langid.enforceSchema', true) && !schema.find(target)) {
        throw badRequest(
          `Cannot map ${name} to ${target}, which the schema lacks. Set langid.allowlist and langid.fallback.`,
        );
      }
      if (!params.bool('langid.map.keepOrig', false)) document.fields.delete(name);
      document.fields.set(target, Array.isArray(value) ? [...value] : value);
    }
    if (listField) document.fields.set(listField, [...languages]);
  }

  #fields(name: string, fallback: string[]): string[] {
    const listed = listOf(this.params, name);
    return listed.length > 0 ? listed : fallback;
  }

  #isAllowed(code: string): boolean {
    return this.#allowed.length === 0 || this.#allowed.includes(code);
  }

  #detect(document: InputDocument, names: readonly string[], using: Detector): string | undefined {
    const { params } = this;
    const text = names
      .flatMap((name) => valuesOf(document, name))
      .flatMap((value) =>
        typeof value === 'string' ? value.slice(0, params.int('langid.maxFieldValueChars', 10_000)) : [],
      )
      .join(' ');
    const result = using.detect(text.slice(0, params.int('langid.maxTotalChars', 20_000)));
    const { language } = result;
    // The detector's scores stay well below 1 even for plain cases, and thresholds are written for probabilities.
    const certainty = language === '' ? -1 : result.isReliable() ? 1 : result.getScores()[language];
    return certainty >= params.float('langid.threshold', 0.5) ? (this.#codes.get(language) ?? language) : undefined;
  }
}

export const detectLanguage: ProcessorFactory = (args, spec) => {
  const [defaults, appends, invariants] = ['defaults', 'appends', 'invariants'].map((key) =>
    paramsOf(spec.args.get(key)),
  );
  const layered = (params: Params): Params =>
    invariants.withDefaults(params.withDefaults(defaults).withDefaults(args).withAppended(appends));
  return (next, run): Step => {
    const params = layered(run.params);
    if (!params.bool('langid', true)) return next;
    const tagger = new LanguageTagger(params, layered(args));
    return (command) => {
      if (command.kind !== 'add') return next(command);
      const proceed = (using: Detector): ReturnType<Step> => {
        tagger.tag(command.document, schemaOf(run), using);
        return next(command);
      };
      return detector ? proceed(detector) : loadDetector().then(proceed);
    };
  };
};
