import { badRequest, UnsupportedError, withPlace } from '../base/errors.ts';
import { didYouMean, nearestName } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import type { Notice, Resources } from '../base/resources.ts';
import type { Analyzer, AnalyzerSpec, ComponentSpec } from './analyzer.ts';
import { Chain, snapshot, type Step } from './chain.ts';
import type { Factory, FactoryContext } from './components.ts';
import { CHAR_FILTER_TABLE, type FactoryTable, FILTER_TABLE, TOKENIZER_TABLE } from './registry.ts';
import { createToken, streamOf, type TokenStream } from './token.ts';
import { WHOLE_ANALYZER_RESOURCES, wholeAnalyzerSpec } from './whole-analyzers.ts';

export interface AnalyzerContext {
  readonly resources: Resources;
  readonly luceneVersion: readonly [number, number];
  notice(notice: Notice): void;
}

const COMMON_ATTRIBUTES: readonly string[] = ['class', 'name', 'luceneMatchVersion'];

const nameOf = ({ attributes }: ComponentSpec): string => attributes.class ?? attributes.name ?? '';

function placeOf(spec: ComponentSpec): string {
  return spec.file === undefined ? nameOf(spec) : `${nameOf(spec)} (${spec.file}${spec.line ? `:${spec.line}` : ''})`;
}

/** Classes are compared without the start and the ending that they all share, which would make any two look alike. */
function suggestion<Component>({ factories }: FactoryTable<Component>, name: string): string {
  if (!name.includes('.'))
    return didYouMean(
      name,
      factories.map((factory) => factory.name),
    );
  const gist = (className: string): string => className.replace(/^.*\.|(CharFilter|Filter|Tokenizer)?(Factory)?$/g, '');
  const classes = new Map(factories.map(({ className }) => [gist(className), className]));
  const nearest = classes.get(nearestName(gist(name), classes.keys()) ?? '');
  return nearest === undefined ? '' : ` Did you mean "solr.${nearest}"?`;
}

function unknownComponent<Component>(table: FactoryTable<Component>, spec: ComponentSpec): Notice[] {
  const name = nameOf(spec);
  if (name === '') throw badRequest(`A ${table.kind} needs a class or a name attribute.`);
  if (table.find(name)) return [];
  const message = `The ${table.kind} ${name} is not supported.${suggestion(table, name)}`;
  return [{ kind: 'unsupported', message, file: spec.file, line: spec.line }];
}

function ignore(message: string, spec: ComponentSpec, context: AnalyzerContext): void {
  context.notice({ kind: 'ignored', message: `${nameOf(spec)}: ${message}`, file: spec.file, line: spec.line });
}

function checkAttributes(factory: Factory<unknown>, spec: ComponentSpec, context: AnalyzerContext): void {
  const { accepts = [], ignores = [] } = factory;
  for (const name of Object.keys(spec.attributes)) {
    const matches = (known: string): boolean =>
      known.endsWith('*') ? name.startsWith(known.slice(0, -1)) : known === name;
    if (COMMON_ATTRIBUTES.includes(name) || name.startsWith('xml') || accepts.some(matches)) continue;
    if (ignores.includes(name)) {
      ignore(`The attribute "${name}" has no effect.`, spec, context);
      continue;
    }
    const message = `Unknown attribute "${name}".${didYouMean(name, accepts)}`;
    // Lucene began to refuse unknown attributes during version 4, so configsets of that age often have some.
    if (context.luceneVersion[0] > 4) throw badRequest(message);
    ignore(message, spec, context);
  }
}

function buildStep<Component extends object>(
  table: FactoryTable<Component>,
  spec: ComponentSpec,
  context: AnalyzerContext,
): Step<Component> {
  return withPlace(placeOf(spec), () => {
    const factory = table.find(nameOf(spec));
    if (!factory) throw new UnsupportedError(`There is no such ${table.kind}.`);
    checkAttributes(factory, spec, context);
    const { attributes } = spec;
    const version = /(\d+)[._](\d+)/.exec(attributes.luceneMatchVersion ?? '');
    const nested: FactoryContext['nested'] = {
      analyzer: (inner) => buildAnalyzer(inner, context),
      filter: (inner) => buildStep(FILTER_TABLE, { attributes: inner }, context).component,
    };
    const component = factory.create({
      // Beside `class`, `name` is an ordinary attribute, as of the ICU normalizers.
      args: Params.of(attributes).without('luceneMatchVersion', 'class' in attributes ? 'class' : 'name'),
      resources: context.resources,
      luceneVersion: version ? [Number(version[1]), Number(version[2])] : context.luceneVersion,
      ignore: (message) => ignore(message, spec, context),
      nested,
    });
    const shown = 'stage' in component ? String(component.stage) : factory.stage;
    const stage = shown.startsWith('org.') ? shown : `org.apache.lucene.analysis.${shown}`;
    return { component, className: factory.className, stage, attributes };
  });
}

/** Reports what is missing now, and fails when it is used, so that the rest of the schema works. */
function unusableAnalyzer(notices: readonly Notice[], context: AnalyzerContext): Analyzer {
  for (const notice of notices) context.notice(notice);
  const fail = (): never => {
    throw badRequest(`${notices[0].message} Remove or replace it in the field type's analyzer.`);
  };
  return { analyze: fail, stages: fail, normalize: fail, steps: [] };
}

/** Solr cannot look inside a whole analyzer, and shows only what comes out of it. */
function asOneStage(chain: Analyzer): Analyzer {
  return {
    steps: chain.steps,
    wordPath: chain.wordPath,
    analyze: (text) => chain.analyze(text),
    normalize: (text) => chain.normalize(text),
    stages: (text) =>
      chain
        .stages(text)
        .slice(-1)
        .map(({ className }) => ({ className, stream: snapshot(chain.analyze(text)) })),
  };
}

export function buildAnalyzer(spec: AnalyzerSpec, context: AnalyzerContext): Analyzer {
  if (spec.className !== undefined) {
    const chain = wholeAnalyzerSpec(spec.className);
    if (chain) return asOneStage(buildAnalyzer(chain, { ...context, resources: WHOLE_ANALYZER_RESOURCES }));
    return unusableAnalyzer(
      [{ kind: 'unsupported', message: `The analyzer ${spec.className} is not supported.` }],
      context,
    );
  }
  if (!spec.tokenizer) throw badRequest('An analyzer needs a tokenizer or a class attribute.');
  const unknown = [
    ...spec.charFilters.flatMap((step) => unknownComponent(CHAR_FILTER_TABLE, step)),
    ...unknownComponent(TOKENIZER_TABLE, spec.tokenizer),
    ...spec.filters.flatMap((step) => unknownComponent(FILTER_TABLE, step)),
  ];
  if (unknown.length > 0) return unusableAnalyzer(unknown, context);
  try {
    return new Chain(
      spec.charFilters.map((step) => buildStep(CHAR_FILTER_TABLE, step, context)),
      buildStep(TOKENIZER_TABLE, spec.tokenizer, context),
      spec.filters.map((step) => buildStep(FILTER_TABLE, step, context)),
    );
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    return unusableAnalyzer([{ kind: 'unsupported', message: error.message }], context);
  }
}

/** The analyzer of a type that is not analyzed: the whole text gives one term. */
export function singleTermAnalyzer(toTerm: (text: string) => string): Analyzer {
  const analyze = (text: string): TokenStream => streamOf([createToken(toTerm(text), 0, text.length)], text.length);
  return {
    analyze,
    stages: (text) => [
      { className: 'org.apache.solr.schema.FieldType$DefaultAnalyzer$1', stream: snapshot(analyze(text)) },
    ],
    normalize: toTerm,
    steps: [],
  };
}
