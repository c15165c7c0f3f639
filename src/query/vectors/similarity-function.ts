import {
  elementBytesOf,
  encodeVector,
  similarityNamed,
  splitVector,
  type VectorField,
  vectorField,
} from '../../schema/types/vector.ts';
import type { ValueSource } from '../../search/functions/value-source.ts';
import { similaritySource } from '../../search/vectors/similarity-source.ts';
import type { Arguments } from '../functions/arguments.ts';

/** A bare argument ends at a comma, so a vector comes in pieces. */
function readArgument(args: Arguments): string {
  let text = args.text();
  if (text.startsWith('[')) for (let piece = text; !piece.endsWith(']'); text += `,${piece}`) piece = args.text();
  return text;
}

/** `vectorSimilarity(field, vector)`, or `vectorSimilarity(encoding, function, vector, vector)`. */
export function vectorSimilarity(args: Arguments): ValueSource {
  const texts: string[] = [];
  while (args.hasMore) texts.push(readArgument(args));
  if (texts.length !== 2 && texts.length !== 4)
    args.fail('needs two vectors, or an encoding, a function and two vectors.');
  const given = texts
    .slice(-2)
    .map((text) => (text.startsWith('[') ? splitVector(text) : vectorField(args.context.schema.field(text))));
  const fields = given.filter((operand): operand is VectorField => !Array.isArray(operand));
  const type = fields.at(0)?.type;
  const { similarity, elementBytes } =
    texts.length === 4
      ? { similarity: similarityNamed(texts[1]), elementBytes: elementBytesOf(texts[0]) }
      : {
          similarity: (type ?? args.fail('needs an encoding and a function to compare two constants.'))
            .vectorSimilarity,
          elementBytes: fields[0].type.options.elementBytes,
        };
  const dimension = Array.isArray(given[0]) ? given[0].length : given[0].type.options.dimension;
  const format = { dimension, elementBytes, metric: similarity.metric };
  for (const {
    name,
    type: { options },
  } of fields) {
    if (options.dimension !== dimension || options.elementBytes !== elementBytes)
      args.fail(`needs vectors of one dimension and encoding, but ${name} differs.`);
  }
  const operands = given.map((operand) => (Array.isArray(operand) ? encodeVector(operand, format) : operand));
  return similaritySource({ name: texts.length === 4 ? texts[1] : similarity.metric, similarity, format }, operands);
}
