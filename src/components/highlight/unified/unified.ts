// The unified highlighter: cuts passages around the matches, and ranks them as small documents with BM25.
import { badRequest } from '../../../base/errors.ts';
import type { Params } from '../../../base/params.ts';
import { encodeHtml, keepText } from '../encoders.ts';
import { DEFAULT_ANALYZED_CHARS, type FieldHighlighter, type FieldRequest } from '../model.ts';
import { type Match, matchFinder } from './matches.ts';
import { PassageBounds, readPassageSize } from './passage-bounds.ts';

const { fround } = Math;
/** Stands between values, and between snippets unless `hl.tag.ellipsis` joins them. */
const SEPARATOR = '\0';

interface Passage {
  readonly start: number;
  readonly end: number;
  readonly matches: Match[];
}

function passagesAround(matches: Match[], bounds: PassageBounds): Passage[] {
  const passages: Passage[] = [];
  let reached = 0;
  for (const match of matches.sort((a, b) => a.start - b.start || a.end - b.end)) {
    const { start, end } = match;
    if (start < reached) {
      passages[passages.length - 1].matches.push(match);
      continue;
    }
    const center = (start + end) >>> 1;
    const from = Math.min(start, Math.max(bounds.startBefore(Math.max(start + 1, center)), reached));
    reached = Math.max(end, bounds.endAfter(Math.max(start, Math.min(end - 1, center))));
    passages.push({ start: from, end: reached, matches: [match] });
  }
  return passages;
}

function leadingPassages(content: string, bounds: PassageBounds, count: number): Passage[] {
  const passages: Passage[] = [];
  for (let start = 0; start < content.length && passages.length < count;) {
    // As in Solr, the separator between two values counts as a passage.
    const end = content[start] === SEPARATOR ? start + 1 : bounds.endOfPlain(start);
    passages.push({ start, end, matches: [] });
    start = end;
  }
  return passages;
}

function passageScorer(params: Params): (passage: Passage, contentLength: number) => number {
  const k1 = fround(params.float('hl.score.k1', 1.2));
  const b = fround(params.float('hl.score.b', 0.75));
  const pivot = fround(params.float('hl.score.pivot', 87));
  return ({ start, end, matches }, contentLength) => {
    const passageCount = fround(1 + fround(contentLength / pivot));
    const norm = fround(k1 * fround(fround(1 - b) + fround(b * fround((end - start) / pivot))));
    const terms = new Map<string, [count: number, frequency: number]>();
    for (const { key, frequency } of matches) terms.set(key, [(terms.get(key)?.[0] ?? 0) + 1, frequency]);
    let score = 0;
    for (const [count, frequency] of terms.values()) {
      const weight = fround(fround(k1 + 1) * fround(Math.log(1 + (passageCount + 0.5) / (frequency + 0.5))));
      score += fround(fround(count / fround(count + norm)) * weight);
    }
    return fround(score * fround(1 + fround(1 / fround(Math.log(pivot + start)))));
  };
}

function passageFormatter(params: Params): (passages: readonly Passage[], content: string) => string[] {
  const pre = params.get('hl.tag.pre') ?? params.get('hl.simple.pre', '<em>');
  const post = params.get('hl.tag.post') ?? params.get('hl.simple.post', '</em>');
  const ellipsis = params.get('hl.tag.ellipsis', SEPARATOR);
  const encode = params.get('hl.encoder') === 'html' ? encodeHtml : keepText;
  return (passages, content) => {
    let text = '';
    let at = 0;
    for (const passage of passages) {
      if (text !== '' && passage.start !== at) text += ellipsis;
      at = passage.start;
      const { matches } = passage;
      for (let i = 0; i < matches.length; i++) {
        const { start } = matches[i];
        let { end } = matches[i];
        while (matches[i + 1]?.start < end) end = Math.max(end, matches[++i].end);
        end = Math.min(end, passage.end);
        text += encode(content.slice(at, start)) + pre + encode(content.slice(start, end)) + post;
        at = end;
      }
      text += encode(content.slice(at, passage.end));
      at = passage.end;
    }
    const snippets = text.split(SEPARATOR);
    while (snippets.at(-1) === '') snippets.pop();
    return snippets;
  };
}

export function unifiedHighlighter(request: FieldRequest): FieldHighlighter {
  const { params } = request;
  const maxChars = params.int('hl.maxAnalyzedChars', DEFAULT_ANALYZED_CHARS);
  const count = params.int('hl.snippets', 1);
  if (count < 1) throw badRequest(`hl.snippets must be at least 1, but is ${count}.`);
  const summarizes = params.bool('hl.defaultSummary', false);
  const size = readPassageSize(params);
  const findMatches = matchFinder(request);
  const scoreOf = passageScorer(params);
  const format = passageFormatter(params);
  return (stored, doc) => {
    const content = stored.join(SEPARATOR).slice(0, maxChars < 0 ? undefined : maxChars);
    const values = content.split(SEPARATOR);
    const bounds = new PassageBounds(values, size);
    const passages = passagesAround(findMatches(values, doc), bounds);
    if (passages.length === 0) return summarizes ? format(leadingPassages(content, bounds, count), content) : [];
    if (passages.length <= count) return format(passages, content);
    const best = passages
      .map((passage) => ({ passage, score: scoreOf(passage, content.length) }))
      .sort((a, b) => b.score - a.score || b.passage.start - a.passage.start)
      .slice(0, count)
      .map(({ passage }) => passage)
      .sort((a, b) => a.start - b.start);
    return format(best, content);
  };
}
