// Computes the stages that a plan's output needs, each once.
import { createHash } from 'node:crypto';
import type { Collection } from './collection.ts';
import type { Features } from './features/features.ts';
import { type LogEntry, refuse } from './log.ts';
import { isReference, type Plan } from './request/plan.ts';
import { isList, isObject, type Json, type JsonObject, mapValues } from './request/properties.ts';
import type { Scope } from './stages/model.ts';
import { familyOf, findType, isStageFamily, outputOf } from './stages/registry.ts';
import type { Task } from './tasks.ts';

export interface Setting {
  readonly collection: Collection;
  /** Loads them on first use. Undefined before the core has been learned. */
  readonly features?: () => Features;
  /** Differs whenever anything but the snapshot and the request could change a result. */
  readonly version: string;
  readonly root: Task;
  readonly log: LogEntry[];
}

const digest = (text: string): string => createHash('sha256').update(text).digest('base64');

/** Roughly. Instances of classes, such as queries, count as small. */
function bytesOf(value: unknown): number {
  if (typeof value === 'string') return 16 + 2 * value.length;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const isData = Array.isArray(value) || (value instanceof Object && value.constructor === Object);
  return isData ? Object.values(value).reduce((sum: number, inner) => sum + bytesOf(inner), 32) : 8;
}

class Execution {
  readonly #declared: Map<string, JsonObject>;
  readonly #tasks = new Map<JsonObject, Task>();
  readonly #values = new Map<JsonObject, unknown>();
  readonly #keys = new Map<JsonObject, string>();
  readonly #usesCache: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly setting: Setting,
  ) {
    this.#declared = new Map([...Object.entries(plan.components), ...Object.entries(plan.stages)]);
    // A query with NOW gives other results as time passes.
    this.#usesCache = plan.useCache && !JSON.stringify(plan).includes('NOW');
  }

  results(): Record<string, unknown> {
    const { stages, output } = this.plan;
    for (const id of output.stages) this.#tasks.set(stages[id], this.setting.root.add(id));
    const results = output.stages.map((id) => [id, outputOf(String(stages[id].type), this.#declaration(id))]);
    return Object.fromEntries(results) as Record<string, unknown>;
  }

  #declaration(id: string): unknown {
    const json = this.#declared.get(id) ?? {};
    if (!this.#values.has(json)) this.#values.set(json, this.#evaluate(json, id, this.setting.root));
    return this.#values.get(json);
  }

  #evaluate(json: JsonObject, name: string, outer: Task): unknown {
    if (isReference(json)) return this.#declaration(String(json.use));
    const { collection, root, log } = this.setting;
    const family = familyOf(String(json.type));
    const compute = (task: Task): ((scope: Scope) => unknown) | undefined =>
      findType(String(json.type))?.prepare(json, (inner) => this.#evaluate(inner, `${name} → ${inner.type}`, task));
    if (!isStageFamily(family)) return compute(outer)?.(this.#scope(outer));

    const task = this.#tasks.get(json) ?? root.add(name);
    const { cache } = collection.searcher.snapshot;
    const key = this.#usesCache && family !== 'debug' ? `analysis ${this.#keyOf(json)}` : undefined;
    const cached = key === undefined ? undefined : cache.peek(key);
    if (cached !== undefined) {
      task.run(() => task.note('Skipped', 'cached'));
      return cached;
    }
    const create = compute(task);
    const value = task.run(() => create?.(this.#scope(task)));
    // A cached result would not repeat its warning.
    if (key !== undefined && log.length === 0) cache.put(key, value, bytesOf(value));
    return value;
  }

  /** The same for the same computation, whatever its parts are called and wherever they are declared. */
  #keyOf(json: JsonObject): string {
    if (isReference(json)) return this.#keyOf(this.#declared.get(String(json.use)) ?? {});
    const keyed = (value: Json): Json =>
      isList(value) ? value.map(keyed) : isObject(value) ? this.#keyOf(value) : value;
    const key = this.#keys.get(json) ?? digest(this.setting.version + JSON.stringify(mapValues(json, keyed)));
    this.#keys.set(json, key);
    return key;
  }

  #scope(task: Task): Scope {
    const { collection, features, log } = this.setting;
    return {
      collection,
      task,
      isLearned: features !== undefined,
      get features() {
        return features?.() ?? refuse(`The core has no labels yet. Run: sundog learn -c ${collection.name}`);
      },
      warn: (code, message) => void log.push({ level: 'WARNING', code, message }),
    };
  }
}

export function execute(plan: Plan, setting: Setting): Record<string, unknown> {
  return new Execution(plan, { ...setting, version: digest(setting.version) }).results();
}
