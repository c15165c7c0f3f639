// What a format's reader gets and gives.
import type { Content } from './tree.ts';

/** Values by Tika's names. */
export type Metadata = Map<string, string[]>;

export interface SourceFile {
  readonly bytes: Uint8Array;
  readonly name?: string;
  /** What the sender calls it, perhaps with a charset. */
  readonly contentType?: string;
  readonly password?: string;
}

export interface Reading extends SourceFile {
  readonly bytes: Buffer;
  readonly metadata: Metadata;
  /** Counts unpacked bytes against the limit, before they are unpacked. */
  spend(bytes: number): void;
  /** The content of an attachment or of an archive's member. */
  embedded(file: SourceFile): Promise<Content>;
}

/** Gives the content of the XHTML body, and fills in the metadata. */
export type FormatReader = (reading: Reading) => Content[] | Promise<Content[]>;

export interface ExtractionRequest extends SourceFile {
  /** Overrides the detection. */
  readonly forcedType?: string;
  readonly xpath?: string;
  readonly format: 'xml' | 'text';
  readonly capture?: readonly string[];
  readonly capturesAttributes?: boolean;
  /** What the request itself knows of the file. */
  readonly metadata?: Metadata;
}

export interface Extraction {
  readonly metadata: Metadata;
  readonly content: string;
  /** Captured text and attribute values, by the element's name. */
  readonly captured: Metadata;
}
