import type { Resources } from '../base/resources.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { hasBit } from '../index/bitset.ts';
import { GUESSED_DOCUMENTS, guessLanguage } from '../mining/guess-language.ts';
import { languageName } from '../mining/languages.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { SchemaField } from '../schema/model.ts';
import { vectorField } from '../schema/types/vector.ts';
import { indexedTexts } from '../search/field-tokens.ts';
import type { Searcher } from '../search/searcher.ts';
import type { Descriptor } from './descriptor.ts';
import { fail } from './log.ts';

/** One snapshot of a core, as learning and analyses see it. A document's id is its number in the snapshot. */
export class Collection {
  constructor(
    readonly name: string,
    readonly definition: CoreDefinition,
    readonly searcher: Searcher,
    readonly descriptor: Descriptor,
    readonly files: Resources,
  ) {}

  field(name: string): SchemaField {
    const { schema } = this.definition;
    return (
      schema.find(name) ?? fail('E100', `Unknown document field: ${name}.${didYouMean(name, schema.fields.keys())}`)
    );
  }

  /** Whether a search could return the field. Unstored text is kept too, but is not for showing. */
  isShown(name: string): boolean {
    const { stored, docValues } = this.field(name);
    return stored || docValues;
  }

  shownField(name: string): SchemaField {
    return this.isShown(name)
      ? this.field(name)
      : fail('E100', `The field ${name} is not stored, so it cannot be shown.`);
  }

  /** Gives the names back, if all those fields can be split into words. */
  tokenized(names: readonly string[]): readonly string[] {
    const others = names.filter((name) => !['text', 'string'].includes(this.field(name).type.kind));
    return others.length === 0
      ? names
      : fail('E043', `Only fields that support a token stream are supported, these do not: ${others.join(', ')}.`);
  }

  values(doc: number, name: string): string[] {
    return indexedTexts(this.searcher, this.definition.schema, doc, this.field(name));
  }

  /** Reads a DenseVectorField. */
  vectors(name: string): { dimension: number; of(doc: number): Float32Array | undefined } {
    const { options } = vectorField(this.field(name)).type;
    const of = (doc: number): Float32Array | undefined => {
      const { segment, base } = this.searcher.leafOf(doc);
      const bytes = segment.vectors(name, options)?.vectorOf(doc - base);
      if (!bytes) return undefined;
      const { buffer } = new Uint8Array(bytes);
      return options.elementBytes === 1 ? Float32Array.from(new Int8Array(buffer)) : new Float32Array(buffer);
    };
    return { dimension: options.dimension, of };
  }

  isLive(doc: number): boolean {
    const { deleted, base } = this.searcher.leafOf(doc);
    return !deleted || !hasBit(deleted, doc - base);
  }

  /** The descriptor's language, or else that of documents from all over the collection. */
  languageName(): string {
    const { language } = this.descriptor;
    if (language !== undefined) return languageName(language) ?? language;
    const docs = this.searcher.allDocs().toArray();
    const step = Math.ceil(docs.length / GUESSED_DOCUMENTS);
    const fields = this.textFields();
    const sample = docs.filter((_, place) => place % step === 0);
    return guessLanguage(Array.from(sample, (doc) => fields.flatMap((field) => this.values(doc, field))));
  }

  /** The text fields that documents have, without those that only repeat others. */
  textFields(): string[] {
    const { schema } = this.definition;
    const kept = [...new Set(this.searcher.leaves.flatMap(({ segment }) => segment.keptFields))];
    const copies = new Set(kept.flatMap((name) => schema.copyTargets(name).map(({ field }) => field.name)));
    const texts = kept.filter((name) => schema.find(name)?.type.kind === 'text');
    const originals = texts.filter((name) => !copies.has(name));
    return originals.length > 0
      ? originals
      : [...new Set([...texts, ...copies])].filter((name) => this.field(name).type.kind === 'text');
  }
}
