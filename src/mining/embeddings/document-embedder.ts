import { existsSync } from 'node:fs';
import { lazy } from '../../base/package.ts';
import { FeatureStore } from '../../storage/feature-store.ts';
import { Lexicon } from '../features/lexicon.ts';
import { decode, featuresFile, type Model } from '../features/model.ts';
import { buildRows } from '../features/rows.ts';
import { Vocabulary } from '../features/vocabulary.ts';
import { languageNamed } from '../languages.ts';
import { documentVector } from './label-vectors.ts';

/** A lexicon remembers every word that it reads, so it is made anew after this many. */
const MOST_WORDS = 500_000;

/** Gives a document that is not in the index yet the vector that it will have there. */
export class DocumentEmbedder {
  #vocabulary: () => Vocabulary = this.#newVocabulary();

  /** `id` differs for each learning, and vectors of two learnings cannot be compared. */
  private constructor(
    readonly id: string,
    private readonly model: Model,
  ) {}

  /** That of a core's latest learning, if any. It is `last` while that is still the latest. */
  static latest(dataDir: string, last?: DocumentEmbedder): DocumentEmbedder | undefined {
    const path = featuresFile(dataDir);
    if (!existsSync(path)) return undefined;
    const store = new FeatureStore(path);
    try {
      if (last && last.id === store.modelId()) return last;
      const stored = store.model();
      return stored && new DocumentEmbedder(stored.id, decode(stored.contents));
    } finally {
      store.close();
    }
  }

  /** Undefined where document embeddings are disabled, and all zeros for a document without a known label. */
  embed(textsOf: (field: string) => readonly string[]): Float32Array | undefined {
    const { labelEmbedding, documentEmbedding, idf } = this.model;
    if (!labelEmbedding || !documentEmbedding) return undefined;
    const vocabulary = this.#vocabulary();
    const { lexicon } = vocabulary;
    const fields = vocabulary.extract((source) =>
      buildRows(1, (_, words) => textsOf(source).forEach((text) => lexicon.read(text, words))),
    );
    if (lexicon.writings.length > MOST_WORDS) this.#vocabulary = this.#newVocabulary();
    const labels = documentEmbedding.fields.flatMap((name) => [...(fields.get(name)?.values ?? [])]);
    return documentVector(labelEmbedding.vectors, idf, labels);
  }

  #newVocabulary(): () => Vocabulary {
    return lazy(() => new Vocabulary(new Lexicon(languageNamed(this.model.language)), this.model.extractors));
  }
}
