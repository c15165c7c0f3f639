// The values of requests, configs and answers. They keep Solr's Java types, which XML and javabin spell out.

/** A 64-bit integer that fits a JavaScript number. Larger ones are bigints. */
export class Long {
  constructor(readonly value: number) {}
}

/** A 32-bit float. */
export class Float {
  constructor(readonly value: number) {}
}

/** A 64-bit float that must print as one even when it is whole. */
export class Double {
  constructor(readonly value: number) {}
}

/** Well-formed XML, which the XML writer embeds as it is. To others it is an object with one text. */
export class Markup {
  readonly [key: string]: string;

  constructor(readonly xml: string) {}
}

/** Pairs whose names may repeat or be null. JSON shows them as `json.nl` says; a Map is always an object. */
export class NamedList {
  constructor(
    readonly entries: [name: string | null, value: Value][] = [],
    /** Shown as an object whatever `json.nl` says, even where names repeat. */
    readonly isObject: boolean = false,
  ) {}

  add(name: string | null, value: Value): this {
    this.entries.push([name, value]);
    return this;
  }

  get(name: string): Value | undefined {
    return this.entries.find((entry) => entry[0] === name)?.[1];
  }

  getAll(name: string): Value[] {
    return this.entries.filter((entry) => entry[0] === name).map((entry) => entry[1]);
  }
}

/** A document in an answer. */
export class ResultDocument {
  /** Children that belong to no field, shown as `_childDocuments_`. */
  children?: ResultDocument[];

  constructor(readonly fields: Map<string, Value> = new Map()) {}
}

/** One page of results. */
export class DocumentList {
  maxScore?: number;
  numFoundExact = true;
  /** The columns of a tabular answer. Only such writers ask. */
  columns?: () => string[];
  /** Whether each of a field's values has several parts, as a point or an amount of money has. */
  hasParts?: (field: string) => boolean;
  /** A spatial field's value as a GeoJSON geometry. */
  geometryOf?: (field: string, value: Value) => Value;

  constructor(
    readonly numFound: number,
    readonly start: number,
    readonly docs: ResultDocument[],
  ) {}
}

/** A document in an update. A field holds one value, an array, child documents, or a Map of atomic operations. */
export class InputDocument {
  /** Children that belong to no field. */
  children?: InputDocument[];

  constructor(readonly fields: Map<string, Value> = new Map()) {}

  values(name: string): readonly Value[] {
    return asList(this.fields.get(name));
  }

  /** Appends to what the field has. The document owns its arrays. */
  add(name: string, value: Value): void {
    const existing = this.fields.get(name);
    if (existing === undefined || existing === null) this.fields.set(name, value);
    else if (!Array.isArray(existing)) this.fields.set(name, [existing, ...asList(value)]);
    else for (const one of asList(value)) existing.push(one);
  }
}

/** For fixed keys; an undefined value is left out. Keys from users go in a Map, which keeps any key in order. */
export interface ValueObject {
  readonly [key: string]: Value | undefined;
}

/** A plain number is an int when whole and within 32 bits, a long when whole and larger, and else a double. */
export type Value =
  | null
  | boolean
  | string
  | number
  | bigint
  | Long
  | Float
  | Double
  | Date
  | Uint8Array
  | Value[]
  | Map<string, Value>
  | NamedList
  | ResultDocument
  | DocumentList
  | InputDocument
  | ValueObject;

export function asList(value: Value | undefined): readonly Value[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** The number inside any numeric value, rounded if it has more than 53 bits. */
export function numberOf(value: Value | undefined): number | undefined {
  if (typeof value === 'number') return value;
  if (typeof value === 'bigint') return Number(value);
  return value instanceof Long || value instanceof Float || value instanceof Double ? value.value : undefined;
}

/** A 64-bit integer in its one canonical form: a number where that is exact. */
export function narrowInteger(value: bigint): number | bigint {
  const narrow = Number(value);
  return Number.isSafeInteger(narrow) ? narrow : value;
}

export function longValue(value: number | bigint): Long | bigint {
  return typeof value === 'bigint' ? value : new Long(value);
}
