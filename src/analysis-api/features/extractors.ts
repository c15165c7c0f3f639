// Gives each extractor of the descriptor its features.
import { frequentPhrases } from '../../mining/features/frequent-phrases.ts';
import { type Feature, stemsOf } from '../../mining/features/label-matcher.ts';
import type { Lexicon } from '../../mining/features/lexicon.ts';
import type { LearnedExtractor } from '../../mining/features/model.ts';
import { rowCount, type Rows } from '../../mining/features/rows.ts';
import type { Collection } from '../collection.ts';
import { DESCRIPTOR_FILE, type Extractor, readJsonFile } from '../descriptor.ts';
import { refuse } from '../log.ts';
import { list, object, text } from '../request/properties.ts';

/** Below this many documents, the usual limits on frequency would leave few labels. */
const SMALL_COLLECTION = 500;
const USUAL_LIMITS = { minDf: 4, maxDfRatio: 0.33 };
const SMALL_LIMITS = { minDf: 2, maxDfRatio: 1 };
const FEATURE_DICTIONARY = list(object({ label: text(), match: list(text()) }));

function dictionaryFeatures(names: readonly string[], { files }: Collection, lexicon: Lexicon): Feature[] {
  const seen = new Set<string>();
  return names.flatMap((name) =>
    readJsonFile(name, files.text(name), FEATURE_DICTIONARY).map(({ label, match }) => {
      if (label === '' || seen.has(label))
        refuse(`${name}: labels must be unique and not empty, but "${label}" is not.`);
      seen.add(label);
      return { label, variants: match.map((variant) => stemsOf(variant, lexicon)).filter(({ length }) => length > 0) };
    }),
  );
}

function textFields(collection: Collection, names: readonly string[]): readonly string[] {
  const fields = names.length > 0 ? collection.tokenized(names) : collection.textFields();
  return fields.length > 0
    ? fields
    : refuse(`No document has a text field. Add some, or name the fields in ${DESCRIPTOR_FILE}.`);
}

/** `sampleOf` gives the words of some fields, with a row for each document to learn from. */
export function learnExtractor(
  [key, extractor]: readonly [string, Extractor],
  collection: Collection,
  lexicon: Lexicon,
  sampleOf: (fields: readonly string[]) => Rows,
): LearnedExtractor {
  const { maxPhrasesPerField } = extractor;
  if (extractor.type === 'dictionary') {
    const features = dictionaryFeatures(extractor.labels, collection, lexicon);
    return { key, targetFields: textFields(collection, extractor.targetFields), maxPhrasesPerField, features };
  }
  const { sourceFields, targetFields, minPhraseTf, maxPhraseTf, omitTruncatedLabels } = extractor;
  const targets = textFields(collection, targetFields.length > 0 ? targetFields : sourceFields);
  const sample = sampleOf(sourceFields.length > 0 ? textFields(collection, sourceFields) : targets);
  const { minDf, maxDfRatio } = rowCount(sample) < SMALL_COLLECTION ? SMALL_LIMITS : USUAL_LIMITS;
  const { minTermDf = minDf, minPhraseDf = minDf, maxPhraseDfRatio = maxDfRatio } = extractor;
  const features = frequentPhrases(sample, lexicon, { ...extractor, minTermDf, minPhraseDf, maxPhraseDfRatio });
  return { key, targetFields: targets, maxPhrasesPerField, minPhraseTf, maxPhraseTf, omitTruncatedLabels, features };
}
