// Reads one <fieldType>.
import type { Analyzer, AnalyzerSpec } from '../analysis/analyzer.ts';
import { type AnalyzerContext, buildAnalyzer, singleTermAnalyzer } from '../analysis/build-analyzer.ts';
import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { lazy } from '../base/package.ts';
import { Params } from '../base/params.ts';
import { argumentsOf, paramsOf } from '../config/plugin-spec.ts';
import { childrenNamed, descend, shortClassName, type XmlElement } from '../config/xml-element.ts';
import type { ClassCodec, FieldClass, SchemaContext } from './field-class.ts';
import { baseProperties, declaredProperties, PROPERTY_NAMES } from './field-properties.ts';
import type { FieldType, Schema, SimilaritySpec } from './model.ts';
import { FIELD_CLASSES } from './types/registry.ts';
import { STORED_TEXT_CODEC } from './types/strings.ts';
import { indexSignature } from './index-signature.ts';

/** A type together with what only the making of its fields needs. */
export type DeclaredType = FieldType & ClassCodec;

export const STORAGE_ATTRIBUTES: readonly string[] = [
  'postingsFormat',
  'docValuesFormat',
  'compressed',
  'compressThreshold',
];
const TYPE_ATTRIBUTES: readonly string[] = [
  'name',
  'class',
  'positionIncrementGap',
  ...STORAGE_ATTRIBUTES,
  ...PROPERTY_NAMES,
];

export function requiredAttribute({ attributes }: XmlElement, name: string): string {
  if (!attributes[name]) throw badRequest(`The attribute "${name}" is missing.`);
  return attributes[name];
}

export function noteUnknownAttributes(element: XmlElement, known: readonly string[], context: AnalyzerContext): void {
  const { tag, attributes, file, line } = element;
  for (const name in attributes) {
    if (known.includes(name)) continue;
    const message = `${tag} "${attributes.name}" has the unknown attribute "${name}".${didYouMean(name, known)}`;
    context.notice({ kind: 'ignored', message, file, line });
  }
}

export function similarityOf(element: XmlElement): SimilaritySpec {
  return { className: shortClassName(requiredAttribute(element, 'class')), params: paramsOf(argumentsOf(element)) };
}

function analyzerSpec(element: XmlElement): AnalyzerSpec {
  const tokenizers = childrenNamed(element, 'tokenizer');
  if (tokenizers.length > 1) throw badRequest('An analyzer can have only one tokenizer.');
  return {
    className: element.attributes.class,
    charFilters: childrenNamed(element, 'charFilter'),
    tokenizer: tokenizers[0],
    filters: childrenNamed(element, 'filter'),
  };
}

function readAnalyzers(
  type: XmlElement,
  context: AnalyzerContext,
): Partial<Record<'index' | 'query' | 'multiterm', Analyzer>> {
  const elements = childrenNamed(type, 'analyzer');
  const build = (...uses: (string | undefined)[]): Analyzer | undefined => {
    const element = elements.findLast(({ attributes }) => uses.includes(attributes.type));
    return element && buildAnalyzer(analyzerSpec(element), context);
  };
  const [index, query] = [build('index', undefined), build('query')];
  return { index: index ?? query, query: query ?? index, multiterm: build('multiterm') };
}

function onlyTerm(analyzer: Analyzer, text: string): string {
  const { tokens } = analyzer.analyze(text);
  if (tokens.length > 1)
    throw badRequest(`The multiterm analyzer must give one term for "${text}", but gave ${tokens.length}.`);
  return tokens[0]?.text ?? '';
}

/** Reports the class now and fails when it is used, so that the rest of the schema works. */
function unsupportedClass({ attributes, file, line }: XmlElement): FieldClass {
  const hint = didYouMean(shortClassName(attributes.class), FIELD_CLASSES.keys());
  const message = `The class ${attributes.class} of the field type "${attributes.name}" is not supported.${hint}`;
  const parse = (): never => {
    throw badRequest(message);
  };
  return {
    isAnalyzed: true,
    create(context) {
      context.notice({ kind: 'unsupported', message, file, line });
      return { ...STORED_TEXT_CODEC, kind: 'unsupported', parse };
    },
  };
}

export function readFieldType(
  element: XmlElement,
  schema: Schema,
  similarity: SimilaritySpec,
  outer: SchemaContext,
): DeclaredType {
  const context: SchemaContext = {
    ...outer,
    notice: (notice) => outer.notice(notice.file ? notice : { ...notice, file: element.file, line: element.line }),
  };
  const name = requiredAttribute(element, 'name');
  const className = shortClassName(requiredAttribute(element, 'class'));
  const fieldClass = FIELD_CLASSES.get(className) ?? unsupportedClass(element);
  if (fieldClass.accepts) noteUnknownAttributes(element, [...TYPE_ATTRIBUTES, ...fieldClass.accepts], context);
  if (!fieldClass.isAnalyzed && descend(element, 'analyzer')) {
    throw badRequest(`A ${className} cannot have an analyzer. Use solr.TextField.`);
  }
  const args = Params.of(element.attributes);
  const { multiterm, ...analyzers } = readAnalyzers(element, context);
  const codec = fieldClass.create({ ...context, typeName: name, args, analyzers, schema });
  const whole = singleTermAnalyzer((text) => codec.toTerm(codec.parse(text, { now: Date.now() })));
  const queryAnalyzer = codec.queryAnalyzer ?? analyzers.query ?? whole;
  const normalize = codec.kind === 'string' ? String : (text: string) => queryAnalyzer.normalize(text);
  return {
    ...codec,
    name,
    className,
    args,
    indexAnalyzer: codec.indexAnalyzer ?? analyzers.index ?? whole,
    queryAnalyzer,
    multiTerm: multiterm ? (text) => onlyTerm(multiterm, text) : normalize,
    autoGeneratePhraseQueries: args.bool('autoGeneratePhraseQueries', codec.kind === 'text' && schema.version <= 1.3),
    similarity,
    indexSignature: lazy(() => indexSignature(element, outer.resources)),
    properties: {
      ...baseProperties(schema.version),
      ...fieldClass.defaults?.(schema.version),
      ...declaredProperties(element.attributes),
    },
  };
}
