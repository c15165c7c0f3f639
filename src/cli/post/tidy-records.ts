// JSON documents and XML fields, with their names matched to the schema and their values respelled.
import { Params } from '../../base/params.ts';
import type { Value } from '../../base/values.ts';
import { countLines } from '../../formats/decoding.ts';
import { eachObject, streamJson } from '../../formats/json/stream.ts';
import { toJson } from '../../formats/json/writer.ts';
import type { TextReader } from '../../formats/model.ts';
import type { Field } from './core-fields.ts';
import type { TidyContext } from './tidier.ts';

const COMPACT: Params = Params.of({ indent: 'false' });
const FIELD_END = '</field>';
/** CDATA and comments are matched first, so that markup inside them is left alone. */
const XML_FIELD =
  /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|(<field\s+name=["'])([^"'<]*)(["'][^<>]*>)(?:([^<&]*)(?=<\/field>))?/gs;

export function tidyJson({ fields, output, tidy }: TidyContext): TextReader {
  const tidyValue = (field: Field, value: Value, line: number): Value => {
    if (Array.isArray(value)) return value.map((one) => tidyValue(field, one, line));
    if (typeof value !== 'string' || field.kind === undefined) return value;
    return tidy(field, value, line) || (field.kind === 'guessed' ? value : null);
  };
  let separator = '';
  output.write('[');
  const reader = streamJson((scanner) =>
    eachObject(scanner, ({ object }, line) => {
      const document = new Map<string, Value>();
      for (const [key, value] of object) {
        const field = fields.find(key);
        document.set(object.has(field.name) ? key : field.name, tidyValue(field, value, line));
      }
      output.write(separator + toJson(document, COMPACT), line);
      separator = ',';
    }),
  );
  return {
    write: (text) => reader.write(text),
    end() {
      reader.end();
      output.write(']');
    },
  };
}

export function tidyXml({ fields, output, tidy }: TidyContext): TextReader {
  let rest = '';
  const flush = (text: string): void => {
    let [line, countedTo] = [output.line, 0];
    const rewrite = (
      match: string,
      open: string | undefined,
      name: string,
      close: string,
      value: string | undefined,
      at: number,
    ): string => {
      if (open === undefined) return match;
      line += countLines(text.slice(countedTo, at));
      countedTo = at;
      const field = fields.find(name);
      return (
        open + field.name + close + (close.includes('removeregex') ? (value ?? '') : tidy(field, value ?? '', line))
      );
    };
    output.write(text.replace(XML_FIELD, rewrite));
  };
  return {
    write(text) {
      const last = text.lastIndexOf(FIELD_END);
      if (last < 0) rest += text;
      else {
        flush(rest + text.slice(0, last + FIELD_END.length));
        rest = text.slice(last + FIELD_END.length);
      }
    },
    end: () => flush(rest),
  };
}
