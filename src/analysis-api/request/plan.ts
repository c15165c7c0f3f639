// Checks a request and makes all that it leaves unsaid explicit: variables, defaults and automatic references.
import { didYouMean } from '../../base/nearest-name.ts';
import type { Descriptor } from '../descriptor.ts';
import { AnalysisError, errorEntry, fail, type LogEntry, refuse } from '../log.ts';
import { DEFAULT_COMPONENTS, familyOf, findType, isStageFamily, typeNames } from '../stages/registry.ts';
import { parseJsonText, unplaced } from './json-text.ts';
import {
  anything,
  type Checker,
  flag,
  isObject,
  type Json,
  type JsonObject,
  list,
  mapValues,
  named,
  object,
  optional,
  schemaFault,
  text,
} from './properties.ts';
import { declaredVariables, substitute } from './variables.ts';

/** A valid request. It is plain JSON, and a request itself. */
export interface Plan {
  readonly components: Readonly<Record<string, JsonObject>>;
  readonly stages: Readonly<Record<string, JsonObject>>;
  readonly output: { readonly stages: readonly string[]; readonly request: boolean; readonly progress: boolean };
  readonly useCache: boolean;
}

interface Declaration {
  readonly section: 'stages' | 'components';
  readonly json: Json;
  readonly isDefault?: boolean;
  /** Each reference inside it. */
  readonly uses: { readonly id: string; readonly path: string }[];
}

const MOST_DECLARATIONS = 500;
const MOST_FAULTS = 100;
const REQUEST = object({
  name: optional(text()),
  comment: anything,
  tags: list(text()),
  variables: named(anything),
  components: named(anything),
  stages: named(anything),
  useCache: flag(true),
  output: object({ stages: optional(list(text())), request: flag(false), progress: flag(true) }),
});
const REFERENCE = object({ use: optional(text()), auto: flag(false) });

const typeOf = (json: Json): string => (isObject(json) && typeof json.type === 'string' ? json.type : '');
export const isReference = (json: Json): boolean => typeOf(json).endsWith(':reference');

/** Checks what one stage or component holds. */
class DeclarationChecker implements Checker {
  constructor(
    private readonly id: string,
    private readonly all: ReadonlyMap<string, Declaration>,
    readonly faults: LogEntry[],
  ) {}

  component(family: string, json: Json, path: string): Json {
    if (!isObject(json) || typeOf(json) === '') return schemaFault(this, path, 'expected an object with a "type".');
    const type = typeOf(json);
    const settings = Object.fromEntries(Object.entries(json).filter(([name]) => name !== 'type'));
    if (familyOf(type) !== family)
      return schemaFault(this, `${path}.type`, `expected a type of ${family}:*, but found "${type}".`);
    const known = isReference(json) ? REFERENCE : findType(type)?.properties;
    if (!known) return schemaFault(this, `${path}.type`, `Unknown type "${type}".${didYouMean(type, typeNames())}`);
    const checked = known.check(settings, path, this) as JsonObject;
    if (!isReference(json)) return { type, ...checked };
    const id = typeof checked.use === 'string' ? this.#explicit(family, checked.use) : this.#automatic(family);
    if (id !== undefined) this.all.get(this.id)?.uses.push({ id, path });
    return { type, use: id ?? null };
  }

  #explicit(family: string, id: string): string | undefined {
    const target = this.all.get(id);
    if (!target) return this.#fault('E003', `Reference target '${id}' not found.`);
    const type = typeOf(target.json);
    if (familyOf(type) === family) return id;
    return this.#fault(
      'E009',
      `Incompatible reference target type: ${family}:* is required but reference target is ${type}.`,
    );
  }

  /** The request's own declarations come before the default ones. */
  #automatic(family: string): string | undefined {
    const fitting = [...this.all].filter(([id, { json }]) => id !== this.id && familyOf(typeOf(json)) === family);
    const own = fitting.filter(([, { isDefault }]) => !isDefault);
    const found = own.length > 0 ? own : fitting;
    if (found.length === 1) return found[0][0];
    if (found.length === 0) return this.#fault('E005', `Unsatisfied auto reference for type '${family}:*'.`);
    const idsIn = (wanted: string): string[] => found.filter(([, { section }]) => section === wanted).map(([id]) => id);
    return this.#fault(
      'E006',
      `More than one component found for auto reference of type '${family}:*'. Use an explicit reference to resolve the ambiguity.`,
      { matchingStages: idsIn('stages'), matchingComponents: idsIn('components') },
    );
  }

  #fault(code: string, message: string, details?: object): undefined {
    this.faults.push(errorEntry(code, message, details));
  }
}

function checkForCycles(all: ReadonlyMap<string, Declaration>): void {
  const cleared = new Set<string>();
  const visit = (id: string, trail: readonly { from: string; path: string }[]): void => {
    const start = trail.findIndex(({ from }) => from === id);
    if (start >= 0) {
      // Each path from a declaration down to its reference, one property at a time.
      const chains = trail.slice(start).map(({ path }) =>
        path
          .split('.')
          .map((_, i, steps) => steps.slice(0, i + 1).join('.'))
          .slice(2),
      );
      const details = {
        nodeChain: chains.flatMap((chain) => chain.slice(0, -1)),
        refChain: chains.flatMap((chain) => chain.slice(1)),
      };
      fail('E010', 'Analysis request contains a reference cycle.', details);
    }
    if (cleared.has(id)) return;
    for (const use of all.get(id)?.uses ?? []) visit(use.id, [...trail, { from: id, path: use.path }]);
    cleared.add(id);
  };
  for (const id of all.keys()) visit(id, []);
}

function declarationsOf(request: JsonObject, descriptor: Descriptor, faults: LogEntry[]): Map<string, Declaration> {
  const all = new Map<string, Declaration>();
  const isTaken = (id: string): boolean =>
    [request.stages, request.components].some((section) => Object.hasOwn(section as object, id));
  // A default of the descriptor replaces the built-in one of its family, and a request's declaration the one of its id.
  const replaced = new Set([...descriptor.components.values()].map((json) => familyOf(typeOf(json))));
  const builtIn = Object.entries(DEFAULT_COMPONENTS).filter(([, json]) => !replaced.has(familyOf(typeOf(json))));
  for (const [id, json] of [...builtIn, ...descriptor.components]) {
    const isHidden = isTaken(id) && familyOf(typeOf((request.components as JsonObject)[id])) === familyOf(typeOf(json));
    if (!isHidden)
      all.set(isTaken(id) ? `${id} (default)` : id, { section: 'components', json, isDefault: true, uses: [] });
  }
  for (const section of ['components', 'stages'] as const) {
    for (const [id, json] of Object.entries(request[section] as JsonObject)) {
      const path = `$.${section}.${id}`;
      if (all.has(id))
        faults.push(
          errorEntry(
            'E004',
            `Both components and stages contain a config with id '${id}'. Change one of the ids to resolve the ambiguity.`,
          ),
        );
      if (isReference(json))
        faults.push(errorEntry('E007', `Top-level stages and components must not be of reference type: ${path}`));
      else if (section === 'stages' && findType(typeOf(json)) && !isStageFamily(familyOf(typeOf(json))))
        schemaFault({ faults }, path, `${typeOf(json)} has no result. Move it to "components".`);
      all.set(id, { section, json, uses: [] });
    }
  }
  if (all.size > MOST_DECLARATIONS) refuse(`A request may have at most ${MOST_DECLARATIONS} stages and components.`);
  return all;
}

/** Throws an `AnalysisError` with the faults of the first kind that it finds. */
export function planRequest(requestText: string, descriptor: Descriptor): Plan {
  const written = parseJsonText(requestText);
  if (!isObject(written)) fail('E030', 'Request config must be a JSON object.');
  const faults: LogEntry[] = [];
  const stopAtFaults = (): void => {
    if (faults.length === 0) return;
    const detailed = (fault: LogEntry): LogEntry =>
      fault.code === 'E002' ? { ...fault, details: { ...fault.details, ...unplaced(requestText) } } : fault;
    throw new AnalysisError(faults.slice(0, MOST_FAULTS).map(detailed));
  };
  const variables = declaredVariables(isObject(written.variables) ? written.variables : {}, faults);
  stopAtFaults();
  const substituted = substitute(written, variables, faults);
  stopAtFaults();
  const request = REQUEST.check(substituted, '$', new DeclarationChecker('', new Map(), faults)) as JsonObject;
  stopAtFaults();
  const all = declarationsOf(request, descriptor, faults);
  stopAtFaults();

  const checkSection = (wanted: string): Record<string, JsonObject> =>
    mapValues(Object.fromEntries([...all].filter(([, { section }]) => section === wanted)), ({ json }, id) => {
      const checker = new DeclarationChecker(id, all, faults);
      return checker.component(familyOf(typeOf(json)), json, `$.${wanted}.${id}`) as JsonObject;
    });
  const [components, stages] = [checkSection('components'), checkSection('stages')];
  const { output, useCache } = REQUEST.read(request, (component) => component);
  const { stages: wanted = Object.keys(stages) } = output;
  for (const id of wanted)
    if (!Object.hasOwn(stages, id)) faults.push(errorEntry('E008', `Output stage not found: '${id}'.`));
  stopAtFaults();
  checkForCycles(all);
  return { ...request, components, stages, useCache, output: { ...output, stages: wanted } };
}
