import type { Params } from '../base/params.ts';
import type { Resources } from '../base/resources.ts';
import type { UpdateCommand } from '../base/update-commands.ts';
import type { Value } from '../base/values.ts';

/** An answer's top-level sections, in order. */
export type Sections = Map<string, Value>;

/** `resources` are the files of the core's configset, where XSLT finds its stylesheets. */
export interface ResponseWriter {
  contentType(params: Params, resources?: Resources): string;
  write(sections: Sections, params: Params, resources?: Resources): string | Uint8Array;
}

export interface ReaderContext {
  readonly params: Params;
  /** The body's whole Content-Type header, for its charset. */
  readonly contentType: string;
  readonly uniqueKey: string | undefined;
  /** Whether the schema has a field, which tells a child document without an id from a mistyped atomic operation. */
  isField?(name: string): boolean;
  /** Whether an XML `<doc>` may stand outside `<add>`, as in a request for analysis. */
  readonly takesBareDocuments?: boolean;
  readonly resources?: Resources;
  /** Takes each command as soon as it is read. `params` are those that a javabin body carries inside it. */
  emit(command: UpdateCommand, params?: Params): void;
  /** Takes the records of `/update/json/docs?echo=true`, which belong under `docs` in the answer and are not indexed. */
  echo?(record: Value): void;
}

/** Reads text as it arrives. Pieces may end anywhere but inside a character. */
export interface TextReader {
  write(text: string): void;
  end(): void;
}

/** Reads an update body as it arrives, holding little more than one document. Chunks may end anywhere. */
export interface UpdateReader {
  write(chunk: Uint8Array): void;
  end(): void;
}
