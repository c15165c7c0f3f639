import { badRequest } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import type { CharFilter, Factory, FactoryContext } from '../components.ts';
import { readLines, unescapeRule } from '../word-lists.ts';
import { stripHtml } from './html-strip.ts';
import { Rewrite } from './rewrite.ts';

function mappingFilter({ args, resources }: FactoryContext): CharFilter {
  const replacements = new Map<string, string>();
  const longestByFirstUnit = new Map<number, number>();
  for (const line of readLines(resources, args.get('mapping', ''))) {
    const rule = /"(.+)"\s*=>\s*"(.*)"\s*$/s.exec(line);
    if (!rule) throw badRequest(`Invalid mapping rule [${line}]: write "from" => "to".`);
    const from = unescapeRule(rule[1]);
    replacements.set(from, unescapeRule(rule[2]));
    longestByFirstUnit.set(from.charCodeAt(0), Math.max(from.length, longestByFirstUnit.get(from.charCodeAt(0)) ?? 0));
  }
  return {
    normalizes: true,
    apply(text) {
      const rewrite = new Rewrite(text);
      for (let at = 0; at < text.length; at++) {
        for (
          let end = Math.min(text.length, at + (longestByFirstUnit.get(text.charCodeAt(at)) ?? 0));
          end > at;
          end--
        ) {
          const replacement = replacements.get(text.slice(at, end));
          if (replacement === undefined) continue;
          rewrite.replace(at, end, replacement);
          at = end - 1;
        }
      }
      return rewrite.finish();
    },
  };
}

function patternReplaceFilter({ args }: FactoryContext): CharFilter {
  const pattern = new JavaPattern(args.required('pattern'));
  const replacer = pattern.replacer(args.get('replacement', ''));
  return {
    normalizes: true,
    apply(text) {
      const rewrite = new Rewrite(text);
      for (const match of pattern.findAll(text))
        rewrite.replace(match.index, match.index + match[0].length, replacer(match));
      return rewrite.finish();
    },
  };
}

export const CHAR_FILTERS: readonly Factory<CharFilter>[] = [
  {
    name: 'htmlStrip',
    className: 'HTMLStripCharFilterFactory',
    stage: 'charfilter.HTMLStripCharFilter',
    accepts: ['escapedTags'],
    create({ args }) {
      const keptTags = new Set(
        args
          .get('escapedTags', '')
          .toLowerCase()
          .split(/[\s,]+/),
      );
      return { apply: (text) => stripHtml(text, keptTags) };
    },
  },
  {
    name: 'mapping',
    className: 'MappingCharFilterFactory',
    stage: 'charfilter.MappingCharFilter',
    accepts: ['mapping'],
    create: mappingFilter,
  },
  {
    name: 'patternReplace',
    className: 'PatternReplaceCharFilterFactory',
    stage: 'pattern.PatternReplaceCharFilter',
    accepts: ['pattern', 'replacement', 'maxBlockChars', 'blockDelimiters'],
    create: patternReplaceFilter,
  },
];
