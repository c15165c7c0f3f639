// Jacques Savoy's light and minimal stemmers for French, Italian, Portuguese and Spanish.
import { endings, firstChange, ifLongerThan, inSequence, letters, replacing, type Rewrite } from './rules.ts';

const plainVowels = letters('àáâä>a òóôö>o èéêë>e ùúûü>u ìíîï>i');

export const italianLightStem: Rewrite = ifLongerThan(5, plainVowels, endings('ie he e hi ii i ia a io o'));

export const spanishLightStem: Rewrite = ifLongerThan(4, plainVowels, endings('o a e eses>es ces>z os as es'));

const SPANISH_INVARIANTS =
  /^(abrebotellas|abrecartas|abrelatas|afueras|albatros|albricias|aledaños|alexis|alicates|analisis|andurriales|antitesis|añicos|apendicitis|apocalipsis|arcoiris|aries|bilis|boletus|boris|brindis|cactus|canutas|caries|cascanueces|cascarrabias|ciempies|cifosis|cortaplumas|corpus|cosmos|cosquillas|creces|crisis|cuatrocientas|cuatrocientos|cuelgacapas|cuentacuentos|cuentapasos|cumpleaños|doscientas|doscientos|dosis|enseres|entonces|esponsales|estatus|exequias|fauces|forceps|fotosintesis|gafas|gafotas|gargaras|gris|honorarios|ictus|jueves|lapsus|lavacoches|lavaplatos|limpiabotas|lunes|maitines|martes|mondadientes|novecientas|novecientos|nupcias|ochocientas|ochocientos|pais|paris|parabrisas|paracaidas|parachoques|paraguas|pararrayos|pisapapeles|piscis|portaaviones|portamaletas|portamantas|quinientas|quinientos|quitamanchas|recogepelotas|rictus|rompeolas|sacacorchos|sacapuntas|saltamontes|salvavidas|seis|seiscientas|seiscientos|setecientas|setecientos|sintesis|tenis|tifus|trabalenguas|vacaciones|venus|versus|viacrucis|virus|viveres|volandas)$/;

const spanishSingular = firstChange(
  replacing(/^(yo|no|si|club|faralae|albalae|itene|albume|sandwich|relojes|bojes)es$/, '$1'),
  replacing(/([^aeiou])s$/, '$1'),
  replacing(/([qg]u[ie])es$|([qg]u)is$/, '$1$2'),
  replacing(/([aeiou]r|[aeiou][dlnx]|[aeiou][yu]|[aeiou]i|ri|[aeiouns]s)es$/, '$1'),
  replacing(/ces$/, 'z'),
  replacing(/([aeiou])s$/, '$1'),
);

export const spanishPluralStem: Rewrite = ifLongerThan(3, plainVowels, (word) =>
  SPANISH_INVARIANTS.test(word) ? word : spanishSingular(word),
);

export const spanishMinimalStem: Rewrite = (word) =>
  word.length < 4 || !word.endsWith('s') ? word : dropSpanishPlural(plainVowels(word).replaceAll('ñ', 'n'));
const dropSpanishPlural = endings('as>a os>o eses>es ces>z es s');

export const portugueseLightStem: Rewrite = ifLongerThan(
  3,
  endings('4 r-es s-es l-es z-es 3 ns>m 4 eis|éis>el ais>al óis>ol is>il 3 ões|ães>ão 6 mente 3 s'),
  endings(
    '7 inha>inho iaca>iaco eira>eiro 6 osa>oso ica>ico ida>ido ada>ado iva>ivo ama>amo ona>ão ora>or esa>ês na>no',
  ),
  endings('4 e a o'),
  letters('àáâäã>a òóôöõ>o èéêë>e ùúûü>u ìíîï>i ç>c'),
);

const dropFrenchInflection = inSequence(
  ...['s', 'r', 'e', 'é'].map((ending) => endings(ending)),
  replacing(/(\p{L})\1$/u, '$1'),
);

export const frenchMinimalStem: Rewrite = ifLongerThan(5, (word) =>
  word.endsWith('x') ? word.replace(/aux$/, 'alx').slice(0, -1) : dropFrenchInflection(word),
);

const frenchDerivation = firstChange(
  endings(`9 issement>ir 8 issant>ir 6 ivement>if e-ment 11 ficatrice>fier 10 ficateur>fier 9 catrice>quer
    8 cateur>quer atrice>er 7 ateur>er`),
  (text) => {
    const word = text.length > 6 ? text.replace(/trice$/, 'teur') : text;
    return frenchNoun(word);
  },
);
const frenchAgent = endings(
  '5 ième 7 teuse>ter 6 teur>ter 5 euse>eu 8 ère>er 7 ive>if 4 folle>fou molle>mou 9 nnelle>n nnel>n',
);
const frenchAbstract = endings('8 e-sse 7 inage 9 ualisation>uel isation isateur 8 ation ition');
const frenchNoun = firstChange(frenchAgent, inSequence(endings('4 ète>et'), endings('8 ique'), frenchAbstract));

export const frenchLightStem: Rewrite = inSequence(
  endings('5 eau-x aux>al x'),
  endings('3 x'),
  endings('3 s'),
  frenchDerivation,
  ifLongerThan(4, letters('àáâ>a ô>o èéê>e ùû>u î>i ç>c'), replacing(/(\p{L})\1+/gu, '$1')),
  endings('4 ie'),
  ifLongerThan(4, endings('r'), endings('e'), endings('e'), replacing(/(\p{L})\1$/u, '$1')),
);
