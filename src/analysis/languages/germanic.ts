// Light stemmers and normalizers for English and the Scandinavian languages.
import { endings, inSequence, letters, type Rewrite } from './rules.ts';

/** Donna Harman's S-stemmer: plurals only. */
export const englishMinimalStem: Rewrite = endings('2 us- ss- aies- eies- 3 ies>y 2 ies- aes- oes- ees- s');

const dropGenitive = endings('4 s');

export const swedishLightStem: Rewrite = inSequence(
  dropGenitive,
  endings('7 elser heten 6 arne erna ande else aste orna aren 5 are ast het 4 ar er or en at te et 3 t a e n'),
);

export const swedishMinimalStem: Rewrite = inSequence(
  dropGenitive,
  endings('6 arne erna arna orna aren 5 are 4 ar at er et or en 3 a e n'),
);

/** Bokmål, Nynorsk or both. */
export type NorwegianVariant = 'nb' | 'nn' | 'no';

export function norwegianLightStem(variant: NorwegianVariant): Rewrite {
  const nb = (rules: string): string => (variant === 'nn' ? '' : rules);
  const nn = (rules: string): string => (variant === 'nb' ? '' : rules);
  return inSequence(
    dropGenitive,
    endings(`7 ${nb('heter heten')} ${nn('heita 8 heiter leiken leikar')} 5 dom ${nb('het')}
      ${nn('6 heit semd leik')} 7 elser elsen 6 ${nb('ende este')} ${nn('ande aste')} else ${nb('eren')}
      5 ${nb('ere est')} ${nn('are ast ane')} ene 4 er en et ${nn('ar')} ${nb('st')} te 3 a e n`),
  );
}

export function norwegianMinimalStem(variant: NorwegianVariant): Rewrite {
  return inSequence(dropGenitive, endings(`5 ene 4 er en et ${variant === 'nb' ? '' : '5 ane 4 ar'} 3 a e`));
}

const SCANDINAVIAN_PAIRS: Readonly<Record<string, string>> = { aa: 'å', ao: 'å', ae: 'æ', oe: 'ø', oo: 'ø' };
const toDanishLetters = letters('ä>æ Ä>Æ ö>ø Ö>Ø');

function joinPairs(pairs: RegExp): Rewrite {
  return (word) =>
    toDanishLetters(word).replace(pairs, (pair) => {
      const letter = SCANDINAVIAN_PAIRS[pair.toLowerCase()] ?? pair;
      return /^[AO]/.test(pair) ? letter.toUpperCase() : letter;
    });
}

export const normalizeScandinavian: Rewrite = joinPairs(/a[aoe]|o[eo]/gi);
export const normalizeNorwegian: Rewrite = joinPairs(/a[ae]|oe/gi);

export const foldScandinavian: Rewrite = inSequence(
  (word) => word.replace(/a[aeo]|o[eo]/gi, (pair) => pair.charAt(0)),
  letters('åäæ>a ÅÄÆ>A öø>o ÖØ>O'),
);
