import { badRequest } from '../../base/errors.ts';

/** The offsets at which a word may be broken, with both its ends; none when it cannot be broken. */
export type Hyphenator = (word: string) => number[];

/** Liang's algorithm, on a pattern file in the XML format of Apache FOP. */
export function readHyphenator(xml: string): Hyphenator {
  const source = xml.replace(/<!--[^]*?-->/g, '');
  const entriesOf = (element: string): string[] =>
    new RegExp(`<${element}>([^]*?)</${element}>`).exec(source)?.[1].match(/\S+/g) ?? [];
  const letters = new Map(entriesOf('classes').flatMap((forms) => Array.from(forms, (form) => [form, forms[0]])));
  const weights = new Map(
    entriesOf('patterns').map((pattern) => [pattern.replace(/\d/g, ''), pattern.split(/\D/).map(Number)]),
  );
  if (weights.size === 0) throw badRequest('The hyphenator file has no <patterns>.');
  const longest = [...weights.keys()].reduce((most, key) => Math.max(most, key.length), 0);
  const exceptions = new Map(entriesOf('exceptions').map((word) => [word.replaceAll('-', ''), word.split('-')]));

  function breaksOf(word: string): number[] {
    let offset = 0;
    const listed = exceptions
      .get(word)
      ?.slice(0, -1)
      .map((part) => (offset += part.length));
    if (listed) return listed;
    const dotted = `.${word}.`;
    const strongest = new Uint8Array(dotted.length + 1);
    for (let start = 0; start < dotted.length; start++) {
      for (let end = start + 1; end <= Math.min(dotted.length, start + longest); end++) {
        weights
          .get(dotted.slice(start, end))
          ?.forEach((weight, i) => (strongest[start + i] = Math.max(strongest[start + i], weight)));
      }
    }
    return Array.from({ length: word.length - 1 }, (_, i) => i + 1).filter((at) => strongest[at + 1] % 2 === 1);
  }

  return (word) => {
    // Characters outside the file's alphabet may stand only at the ends.
    const [, lead, core] = /^(\0*)([^\0]+)\0*$/.exec(word.replace(/./gs, (unit) => letters.get(unit) ?? '\0')) ?? [];
    const breaks = core === undefined ? [] : breaksOf(core).map((at) => at + lead.length);
    return breaks.length === 0 ? [] : [0, ...breaks, core.length];
  };
}
