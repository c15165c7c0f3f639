import { badRequest } from '../../base/errors.ts';
import { formatFloat } from '../../base/value-text.ts';
import type { SchemaField } from '../../schema/model.ts';
import { match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf, Query, type Weight } from '../query.ts';
import { PhraseScorer, PhraseSlotReader } from '../scorers/phrase.ts';
import type { Searcher } from '../searcher.ts';
import { BooleanQuery } from './boolean-query.ts';
import { explainFrequency, FoundTerm, normsOf, scoringOf } from './scored-terms.ts';
import { TermQuery } from './term-query.ts';

export interface PhraseSlot {
  readonly position: number;
  /** Any one of them may stand here. */
  readonly terms: readonly string[];
}

export class PhraseQuery extends Query {
  constructor(
    readonly field: SchemaField,
    /** In order of position. */
    readonly slots: readonly PhraseSlot[],
    readonly slop: number = 0,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const { field, slots } = this;
    if (slots.length < 2) {
      const terms = slots.flatMap((slot) => slot.terms).map((term) => new TermQuery(field, term));
      return BooleanQuery.anyOf(terms).weight(searcher, boost, needsScores);
    }
    const found = slots.map(({ terms }) => terms.map((term) => new FoundTerm(searcher, field, term)));
    const statistics = found.flat().map((term) => term.statistics);
    const scoring = needsScores ? scoringOf(searcher, field, boost, statistics) : undefined;
    const scorer = (leaf: Leaf): PhraseScorer | undefined => {
      if (leaf.segment.terms(field.name)?.entry.hasPositions === false) {
        throw badRequest(`Field ${field.name} was indexed without positions, so it cannot match the phrase ${this}.`);
      }
      const readers: PhraseSlotReader[] = [];
      for (const [i, { position, terms }] of slots.entries()) {
        const alternatives = found[i].map((term) => term.scorer(leaf)).filter((one) => one !== undefined);
        if (alternatives.length === 0) return undefined;
        readers.push(new PhraseSlotReader(alternatives, position, terms));
      }
      return new PhraseScorer(readers, this.slop, scoring, scoring && normsOf(leaf, field));
    };
    return {
      scorer,
      explain: (leaf, doc) => {
        const frequency = scorer(leaf)?.frequencyIn(doc);
        if (!frequency) return noMatch('no matching terms');
        if (!scoring) return match(boost, `${this}`);
        return explainFrequency(this, scoring, match(frequency, `phraseFreq=${formatFloat(frequency)}`), leaf, doc);
      },
    };
  }

  override cacheKey(): string | undefined {
    const slots = this.slots.flatMap(({ position, terms }) => [position, ...terms]);
    return cacheKeyOf(['phrase', this.field.name, this.slop, ...slots]);
  }

  toString(): string {
    const words: (string | undefined)[] = [];
    for (const { position, terms } of this.slots) {
      const text = terms.length > 1 ? `(${terms.join(' ')})` : terms[0];
      words[position] = words[position] === undefined ? text : `${words[position]}|${text}`;
    }
    const phrase = Array.from(words, (word) => word ?? '?').join(' ');
    return `${this.field.name}:"${phrase}"${this.slop === 0 ? '' : `~${this.slop}`}`;
  }
}
