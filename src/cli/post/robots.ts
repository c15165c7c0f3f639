// robots.txt, as RFC 9309 has it.
import { matchesGlob } from '../../base/glob.ts';

interface Rule {
  readonly allows: boolean;
  readonly path: string;
}

interface Group {
  readonly agents: string[];
  readonly rules: Rule[];
}

function groupsIn(text: string): Group[] {
  const groups: Group[] = [];
  for (const [, key, value] of text.matchAll(/^[ \t\ufeff]*(user-agent|allow|disallow)[ \t]*:[ \t]*([^\s#]*)/gim)) {
    const group = groups.at(-1);
    if (!/^user/i.test(key)) group?.rules.push({ allows: /^allow/i.test(key), path: value });
    else if (group?.rules.length === 0) group.agents.push(value);
    else groups.push({ agents: [value], rules: [] });
  }
  return groups;
}

/** A `?` is a wildcard in a glob, and not in a rule. */
const comparable = (path: string): string =>
  path.replace(/\P{ASCII}+|\?/gu, encodeURIComponent).replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());

/** Whether this crawler may fetch a URL. Rules that name it replace those for all, and the longest that fits decides. */
export function robotsTest(text: string): (url: URL) => boolean {
  const groups = groupsIn(text);
  const own = groups.filter(({ agents }) => agents.some((agent) => /^sundog/i.test(agent)));
  const rules = (own.length > 0 ? own : groups.filter(({ agents }) => agents.includes('*')))
    .flatMap((group) => group.rules)
    .filter(({ path }) => path !== '')
    .sort((a, b) => b.path.length - a.path.length || Number(b.allows) - Number(a.allows));
  return ({ pathname, search }) => {
    const fits = ({ path }: Rule): boolean =>
      matchesGlob(comparable(path.endsWith('$') ? path.slice(0, -1) : `${path}*`), comparable(pathname + search));
    return rules.find(fits)?.allows ?? true;
  };
}
