// Which processors a request passes, from solrconfig.xml and from its parameters.
import { badRequest, withPlace } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { Params, parseBoolean } from '../../base/params.ts';
import type { Notice } from '../../base/resources.ts';
import { NamedList } from '../../base/values.ts';
import type { PluginSpec, SolrConfig } from '../../config/model.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { listOf, type Processor, type Step, type UpdateRun } from './model.ts';
import { PROCESSORS } from './registry.ts';

const CHAIN_TAG = 'updateRequestProcessorChain';

function undeclared(className: string): PluginSpec {
  return { tag: 'processor', className, attributes: { class: className }, args: new NamedList(), children: [] };
}

const RESOLVE: PluginSpec = undeclared('DistributedUpdateProcessorFactory');
const RUN: PluginSpec = undeclared('RunUpdateProcessorFactory');

/** The processors that `processor=` can name without a declaration. */
const IMPLICIT: ReadonlyMap<string, PluginSpec> = new Map([
  ['template', undeclared('TemplateUpdateProcessorFactory')],
  ['atomic', undeclared('AtomicUpdateProcessorFactory')],
  ['uuid', undeclared('UUIDUpdateProcessorFactory')],
]);

const isRun = ({ className }: PluginSpec): boolean => className === RUN.className;
const isResolve = ({ className }: PluginSpec): boolean =>
  className === RESOLVE.className || className === 'NoOpDistributingUpdateProcessorFactory';

function named(name: string, config: SolrConfig): PluginSpec {
  const declared = config.plugins('updateProcessor');
  const spec = declared.findLast((plugin) => plugin.name === name) ?? IMPLICIT.get(name);
  if (spec) return spec;
  const known = [...declared.flatMap((plugin) => plugin.name ?? []), ...IMPLICIT.keys()];
  throw badRequest(`No such processor ${name}.${didYouMean(name, known)}`);
}

/** Adds the processors that `processor` names before updates are resolved, and those of `post-processor` after. */
function withNamed(specs: readonly PluginSpec[], names: Params, config: SolrConfig): readonly PluginSpec[] {
  if (!names.has('processor') && !names.has('post-processor')) return specs;
  const lookUp = (key: string): PluginSpec[] => listOf(names, key).map((name) => named(name, config));
  const before = specs.toSpliced(Math.max(specs.findIndex(isResolve), 0), 0, ...lookUp('processor'));
  return before.toSpliced(before.findIndex(isRun), 0, ...lookUp('post-processor'));
}

function declaredChain(name: string | undefined, config: SolrConfig): readonly PluginSpec[] {
  const chains = config.plugins(CHAIN_TAG);
  const chain = name
    ? chains.findLast((plugin) => plugin.name === name)
    : (chains.find(({ attributes }) => parseBoolean(attributes.default ?? '')) ??
      chains.find((plugin) => !plugin.name));
  if (!chain && name) {
    const known = chains.flatMap((plugin) => plugin.name ?? []);
    throw badRequest(`unknown UpdateRequestProcessorChain: ${name}.${didYouMean(name, known)}`);
  }
  if (!chain) return [RESOLVE, RUN];
  const own = chain.children.length > 0 ? chain.children : [RUN];
  const whole = own.some(isRun) && !own.some(isResolve) ? own.toSpliced(own.findIndex(isRun), 0, RESOLVE) : own;
  return withNamed(whole, Params.of(chain.attributes), config);
}

function whyUnsupported({ className, attributes }: PluginSpec): string {
  return /Script/.test(className)
    ? `The update processor ${attributes.class} runs a script, which Sundog never does. Change documents before sending them.`
    : `The update processor class ${attributes.class} is not supported.${didYouMean(className, PROCESSORS.keys())}`;
}

const made = new WeakMap<PluginSpec, Processor>();

function processorOf(spec: PluginSpec, definition: CoreDefinition): Processor {
  let processor = made.get(spec);
  if (processor) return processor;
  const { file, line, className } = spec;
  processor = withPlace(file === undefined ? className : `${file}:${line ?? 1}: ${className}`, () => {
    const create = PROCESSORS.get(className);
    if (!create) throw badRequest(whyUnsupported(spec));
    return create(paramsOf(spec.args), spec, definition);
  });
  made.set(spec, processor);
  return processor;
}

function specsOf({ updater, params }: UpdateRun): readonly PluginSpec[] {
  const { config } = updater.definition;
  return withNamed(declaredChain(params.get('update.chain'), config), params, config);
}

function linked(specs: readonly PluginSpec[], run: UpdateRun, end: Step = () => undefined): Step {
  return specs.reduceRight((next, spec) => processorOf(spec, run.updater.definition)(next, run), end);
}

export const createChain = (run: UpdateRun): Step => linked(specsOf(run), run);

/** In a cluster, a processor runs before the log or after it by its place in the chain, unless it is named here. */
const SIDES: ReadonlyMap<string, 'front' | 'replica' | 'both'> = new Map([
  ['AddSchemaFieldsUpdateProcessorFactory', 'front'],
  ['IgnoreCommitOptimizeUpdateProcessorFactory', 'front'],
  ['TolerantUpdateProcessorFactory', 'both'],
  ['SkipExistingDocumentsProcessorFactory', 'replica'],
  ['DocBasedVersionConstraintsProcessorFactory', 'replica'],
]);

function without(otherSide: 'front' | 'replica', specs: readonly PluginSpec[]): PluginSpec[] {
  const middle = specs.findIndex(isResolve);
  const sideOf = ({ className }: PluginSpec, i: number): string =>
    SIDES.get(className) ?? (middle < 0 || i < middle ? 'front' : 'replica');
  return specs.filter((spec, i) => sideOf(spec, i) !== otherSide);
}

/** What runs once, on the node that takes the request, and ends in `relay`. */
export function createFrontChain(run: UpdateRun, relay: Step): Step {
  const specs = specsOf(run);
  return linked(without('replica', specs), run, specs.some(isRun) ? relay : undefined);
}

export const createReplicaChain = (run: UpdateRun): Step => linked(without('front', specsOf(run)), run);

export function declaredProcessors(config: SolrConfig): PluginSpec[] {
  return [...config.plugins('updateProcessor'), ...config.plugins(CHAIN_TAG).flatMap(({ children }) => children)];
}

/** What the operator should hear of when the core loads. */
export function processorNotices(config: SolrConfig): Notice[] {
  const notice = ({ file, line }: PluginSpec, message: string): Notice => ({
    kind: 'unsupported',
    message,
    file,
    line,
  });
  return [
    ...declaredProcessors(config)
      .filter(({ className }) => !PROCESSORS.has(className))
      .map((spec) => notice(spec, `${whyUnsupported(spec)} Updates that pass it will fail.`)),
    ...config
      .plugins(CHAIN_TAG)
      .filter(({ children }) => children.length > 0 && !children.some(isRun))
      .map((chain) => notice(chain, `This chain has no ${RUN.className}, so it indexes nothing.`)),
  ];
}
