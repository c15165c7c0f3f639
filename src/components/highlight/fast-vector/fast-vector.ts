// The fastVector highlighter: fragments of a fixed size, centred on the matches, with a tag for each part of the query.
import { badRequest } from '../../../base/errors.ts';
import type { Params } from '../../../base/params.ts';
import type { FieldHighlighter, FieldRequest } from '../model.ts';
import { ENCODERS, type PluginKind } from '../plugins.ts';
import { BOUNDARY_SCANNERS } from './boundary-scanners.ts';
import { type Fragment, FRAGMENT_LISTS } from './fragment-lists.ts';
import { phraseFinder } from './phrases.ts';

interface Presentation {
  readonly isBestFirst: boolean;
  readonly preTags: readonly string[];
  readonly postTags: readonly string[];
  readonly separator: string;
}

function readPresentation(params: Params, isBestFirst: boolean): Presentation {
  const tags = (side: string, fallback: string): string[] =>
    params
      .get(`hl.tag.${side}`, fallback)
      .split(',')
      .map((tag) => tag.trim());
  const separator = params.get('hl.multiValuedSeparatorChar', ' ');
  if (separator.length !== 1) {
    throw badRequest(`hl.multiValuedSeparatorChar must be one character, but is "${separator}".`);
  }
  return { isBestFirst, preTags: tags('pre', '<em>'), postTags: tags('post', '</em>'), separator };
}

const FRAGMENTS_BUILDERS: PluginKind<Presentation> = {
  tag: 'fragmentsBuilder',
  parameter: 'hl.fragmentsBuilder',
  classes: new Map([
    ['ScoreOrderFragmentsBuilder', (params) => readPresentation(params, true)],
    ['SimpleFragmentsBuilder', (params) => readPresentation(params, false)],
  ]),
};

export function fastVectorHighlighter(request: FieldRequest): FieldHighlighter {
  const { field, params, plugins, searcher } = request;
  const count = params.int('hl.snippets', 1);
  const findPhrases = phraseFinder(request);
  const listFragments = plugins.create(FRAGMENT_LISTS, params);
  const scanner = plugins.create(BOUNDARY_SCANNERS, params);
  const encode = plugins.create(ENCODERS, params);
  const { isBestFirst, preTags, postTags, separator } = plugins.create(FRAGMENTS_BUILDERS, params);
  const weightOf = (term: string): number =>
    Math.fround(Math.log(searcher.maxDoc / (searcher.termStatistics(field.name, term).docFreq + 1)) + 1);

  /** `content` is the values that the fragment reaches, each with the separator after it. */
  const format = (fragment: Fragment, content: string): string => {
    const last = content.length - separator.length;
    const end = fragment.end > last ? last : scanner.end(content, fragment.end);
    let at = scanner.start(content, fragment.start);
    let text = '';
    for (const { marks, number } of fragment.phrases) {
      for (const [from, to] of marks) {
        text += encode(content.slice(at, from)) + preTags[number % preTags.length];
        text += encode(content.slice(from, to)) + postTags[number % postTags.length];
        at = to;
      }
    }
    return text + encode(content.slice(at, end));
  };

  return (values) => {
    const phrases = findPhrases(values);
    if (phrases.length === 0) return [];
    const fragments = listFragments(phrases, weightOf);
    if (isBestFirst) fragments.sort((a, b) => b.score - a.score);
    let content = '';
    let next = 0;
    return fragments.slice(0, count).map((fragment) => {
      while (content.length < fragment.end && next < values.length) content += values[next++] + separator;
      return format(fragment, content);
    });
  };
}
