// The blocks of Unicode's first plane, which Java's patterns can name and JavaScript's cannot.

/** Each block starts at sixteen times its number, and ends where the next one starts. */
const BLOCKS = `0:BasicLatin 8:Latin1Supplement 10:LatinExtendedA 18:LatinExtendedB 25:IPAExtensions
  2b:SpacingModifierLetters 30:CombiningDiacriticalMarks 37:GreekandCoptic 40:Cyrillic
  50:CyrillicSupplement 53:Armenian 59:Hebrew 60:Arabic 70:Syriac 75:ArabicSupplement 78:Thaana 7c:NKo
  80:Samaritan 84:Mandaic 86:SyriacSupplement 87:ArabicExtendedB 8a:ArabicExtendedA 90:Devanagari
  98:Bengali a0:Gurmukhi a8:Gujarati b0:Oriya b8:Tamil c0:Telugu c8:Kannada d0:Malayalam d8:Sinhala
  e0:Thai e8:Lao f0:Tibetan 100:Myanmar 10a:Georgian 110:HangulJamo 120:Ethiopic 138:EthiopicSupplement
  13a:Cherokee 140:UnifiedCanadianAboriginalSyllabics 168:Ogham 16a:Runic 170:Tagalog 172:Hanunoo
  174:Buhid 176:Tagbanwa 178:Khmer 180:Mongolian 18b:UnifiedCanadianAboriginalSyllabicsExtended
  190:Limbu 195:TaiLe 198:NewTaiLue 19e:KhmerSymbols 1a0:Buginese 1a2:TaiTham
  1ab:CombiningDiacriticalMarksExtended 1b0:Balinese 1b8:Sundanese 1bc:Batak 1c0:Lepcha 1c5:OlChiki
  1c8:CyrillicExtendedC 1c9:GeorgianExtended 1cc:SundaneseSupplement 1cd:VedicExtensions
  1d0:PhoneticExtensions 1d8:PhoneticExtensionsSupplement 1dc:CombiningDiacriticalMarksSupplement
  1e0:LatinExtendedAdditional 1f0:GreekExtended 200:GeneralPunctuation 207:SuperscriptsandSubscripts
  20a:CurrencySymbols 20d:CombiningDiacriticalMarksforSymbols 210:LetterlikeSymbols 215:NumberForms
  219:Arrows 220:MathematicalOperators 230:MiscellaneousTechnical 240:ControlPictures
  244:OpticalCharacterRecognition 246:EnclosedAlphanumerics 250:BoxDrawing 258:BlockElements
  25a:GeometricShapes 260:MiscellaneousSymbols 270:Dingbats 27c:MiscellaneousMathematicalSymbolsA
  27f:SupplementalArrowsA 280:BraillePatterns 290:SupplementalArrowsB
  298:MiscellaneousMathematicalSymbolsB 2a0:SupplementalMathematicalOperators
  2b0:MiscellaneousSymbolsandArrows 2c0:Glagolitic 2c6:LatinExtendedC 2c8:Coptic 2d0:GeorgianSupplement
  2d3:Tifinagh 2d8:EthiopicExtended 2de:CyrillicExtendedA 2e0:SupplementalPunctuation
  2e8:CJKRadicalsSupplement 2f0:KangxiRadicals 2ff:IdeographicDescriptionCharacters
  300:CJKSymbolsandPunctuation 304:Hiragana 30a:Katakana 310:Bopomofo 313:HangulCompatibilityJamo
  319:Kanbun 31a:BopomofoExtended 31c:CJKStrokes 31f:KatakanaPhoneticExtensions
  320:EnclosedCJKLettersandMonths 330:CJKCompatibility 340:CJKUnifiedIdeographsExtensionA
  4dc:YijingHexagramSymbols 4e0:CJKUnifiedIdeographs a00:YiSyllables a49:YiRadicals a4d:Lisu a50:Vai
  a64:CyrillicExtendedB a6a:Bamum a70:ModifierToneLetters a72:LatinExtendedD a80:SylotiNagri
  a83:CommonIndicNumberForms a84:Phagspa a88:Saurashtra a8e:DevanagariExtended a90:KayahLi a93:Rejang
  a96:HangulJamoExtendedA a98:Javanese a9e:MyanmarExtendedB aa0:Cham aa6:MyanmarExtendedA aa8:TaiViet
  aae:MeeteiMayekExtensions ab0:EthiopicExtendedA ab3:LatinExtendedE ab7:CherokeeSupplement
  abc:MeeteiMayek ac0:HangulSyllables d7b:HangulJamoExtendedB d80:HighSurrogates
  db8:HighPrivateUseSurrogates dc0:LowSurrogates e00:PrivateUseArea f90:CJKCompatibilityIdeographs
  fb0:AlphabeticPresentationForms fb5:ArabicPresentationFormsA fe0:VariationSelectors fe1:VerticalForms
  fe2:CombiningHalfMarks fe3:CJKCompatibilityForms fe5:SmallFormVariants fe7:ArabicPresentationFormsB
  ff0:HalfwidthandFullwidthForms fff:Specials`;

/** Names that Unicode has changed since Java took them. */
const OLD_NAMES: Readonly<Record<string, string>> = {
  greek: 'greekandcoptic',
  cyrillicsupplementary: 'cyrillicsupplement',
  combiningmarksforsymbols: 'combiningdiacriticalmarksforsymbols',
};

/** The inside of a character class for a block. Case, spaces, hyphens and underscores in its name do not count. */
export function blockRange(name: string): string | undefined {
  const given = name.toLowerCase().replace(/[ _-]/g, '');
  const blocks = BLOCKS.toLowerCase()
    .split(/\s+/)
    .map((block) => block.split(':'));
  const at = blocks.findIndex(([, known]) => known === (OLD_NAMES[given] ?? given));
  if (at < 0) return undefined;
  const end = parseInt(blocks.at(at + 1)?.[0] ?? '1000', 16) * 16 - 1;
  return `\\u{${blocks[at][0]}0}-\\u{${end.toString(16)}}`;
}
