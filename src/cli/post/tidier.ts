import type { Params } from '../../base/params.ts';
import { countLines } from '../../formats/decoding.ts';
import type { TextReader } from '../../formats/model.ts';
import type { CoreFields, Field } from './core-fields.ts';

export interface TidyContext {
  /** The start of the text, from which its layout is worked out. */
  readonly sample: string;
  readonly params: Params;
  readonly fields: CoreFields;
  readonly output: Output;
  tidy(field: Field, value: string, line: number): string;
  note(text: string): void;
}

/** Rewrites a text as Solr wants it. */
export type Tidier = (context: TidyContext) => TextReader;

/** Tidied text. Documents stay on their lines, so that the server's messages fit the user's file. */
export class Output {
  line = 1;
  #text = '';

  write(text: string, line: number = this.line): void {
    this.#text += '\n'.repeat(Math.max(0, line - this.line)) + text;
    this.line = Math.max(line, this.line) + countLines(text);
  }

  drain(): Buffer {
    const bytes = Buffer.from(this.#text);
    this.#text = '';
    return bytes;
  }
}
