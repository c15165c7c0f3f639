// Robert Krovetz's stemmer, which removes an ending only until the word is one that a dictionary lists.
import { lazy } from '../../base/package.ts';
import { headwords } from './kstem-lexicon.ts';

const IRREGULAR = `aging:age going:go goes:go lying:lie using:use owing:owe suing:sue dying:die tying:tie vying:vie aged:age
  used:use vied:vie cued:cue died:die eyed:eye hued:hue iced:ice lied:lie owed:owe sued:sue toed:toe tied:tie does:do
  doing:do fled:flee mathematical:mathematics political:politics
  american:america african:africa asian:asia australian:australia austrian:austria belgian:belgium brazilian:brazil
  british:britain canadian:canada chinese:china danish:denmark dutch:holland egyptian:egypt european:europe finnish:finland
  french:france german:germany greek:greece hungarian:hungary indian:india iranian:iran iraqi:iraq irish:ireland
  israeli:israel italian:italy japanese:japan korean:korea mexican:mexico norwegian:norway portuguese:portugal
  russian:russia scottish:scotland spanish:spain swedish:sweden swiss:switzerland syrian:syria thai:thailand
  afghan:afghanistan cuban:cuba ukrainian:ukraine turkish:turkey vietnamese:vietnam`;
const irregular = lazy(() => new Map(IRREGULAR.split(/\s+/).map((pair) => pair.split(':') as [string, string])));

/**
 * Each step tries its first ending that fits. After the colon come the replacements to look up (`-` undoubles the last
 * letter), and after `=` the one to use when none is a headword.
 */
const STEPS = `ies:ie=y sses:ss=sse es:e,=e ous: ss: s:=
  ied:ie=y ed:e,,-=?
  ing:e,,-=?
  ility:il,ile=le ivity:iv=ive ality:al,ale=al ity:,e=
  iness:=y ness:=
  ization:=ize ition:e,ite,it ication:icate,ice,ic,y ation:ate,e,,at ion:e,
  izer:=ize ier:y,ie,i eer:,ee,e er:-,e, or:-,o,,e
  ally:alle=al ably:=able ily:ile,i,y=i ly:le=
  ical:ic,ice,icum,,y=ic ial:i,ie,ium, al:,-,e,um
  ative:at,ate,e,,ation ive:,e,ion
  ize:,-,e
  ment:
  able:,-,e,ate ible:,-,e,ate
  ism:=
  ic:ical,y,e,
  ency:ent=ence ancy:ant=ance
  ence:e, ance:e,`;

const steps = lazy(() =>
  STEPS.split('\n').map((line) =>
    line
      .trim()
      .split(' ')
      .map((rule) => {
        const [ending = '', tries = '', fallback] = rule.split(/[:=]/) as (string | undefined)[];
        return { ending, tries: /^(ous|ss)$/.test(ending) ? [] : tries.split(','), fallback };
      }),
  ),
);

const SHORTEST_STEM: Readonly<Record<string, number>> = { s: 3, ed: 3, ing: 3 };

const undouble = (stem: string): string => stem.replace(/([^aeiou])\1$/, '$1');

/** The likeliest spelling of an unknown verb without its -ed or -ing. */
function guessVerb(stem: string, ending: string): string {
  if (!/[aeiouy]/.test(stem) || (ending === 'ed' && stem.startsWith('un'))) return stem + ending;
  return (ending === 'ing' ? /[^aeiou]{2}$/ : /([^aeiou])\1$/).test(stem) ? stem : `${stem}e`;
}

export function kStem(text: string): string {
  if (!/^[a-z]{3,49}$/.test(text)) return text;
  let word = text;
  for (const step of steps()) {
    if (irregular().has(word) || headwords().has(word)) break;
    const rule = step.find(
      ({ ending }) => word.endsWith(ending) && word.length >= ending.length + (SHORTEST_STEM[ending] ?? 2),
    );
    if (!rule) continue;
    const stem = word.slice(0, -rule.ending.length);
    const known = rule.tries
      .map((ending) => (ending === '-' ? undouble(stem) : stem + ending))
      .find((candidate) => headwords().has(candidate));
    if (known !== undefined) word = known;
    else if (rule.fallback === '?') word = guessVerb(stem, rule.ending);
    else if (rule.fallback !== undefined && word.length > 3) word = stem + rule.fallback;
  }
  return irregular().get(word) ?? word;
}
