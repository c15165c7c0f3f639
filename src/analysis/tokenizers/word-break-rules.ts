import type { TypedRule } from './spans.ts';

/** Unicode's word boundaries (UAX #29) and emoji sequences (UTS #51), with Lucene's token types. */
export function wordBreakRules(): TypedRule[] {
  const { raw } = String;
  // JavaScript has no Word_Break or Line_Break property, so they are derived as the annexes define them.
  const attached = raw`[[\p{Grapheme_Extend}\p{Mc}\p{Cf}]--\u200b]`;
  const tail = `[${attached}\\p{Emoji_Modifier}]*`;
  const katakanaSet = raw`[\p{sc=Katakana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70]`;
  const hebrewSet = raw`[\p{sc=Hebrew}&&\p{Lo}]`;
  const spaceless = raw`[\p{sc=Thai}\p{sc=Lao}\p{sc=Myanmar}\p{sc=Khmer}\p{sc=Tale}\p{sc=Talu}\p{sc=Lana}\p{sc=Tavt}\p{sc=Ahom}]`;
  const complexSet = raw`[[[${spaceless}&&[\p{L}\p{M}]]--\u1a7f]\u109e\u109f\u19da\u19de\u19df\u1aa0-\u1aad\uaa77-\uaa79\uaade\uaadf\u{1173a}-\u{1173f}]`;
  const letterSet = raw`[[\p{Alphabetic}\u02c2-\u02c5\u02d2-\u02d7\u02de\u02df\u02ed\u02ef-\u02ff\u055b\u055c\u055e\u05f3\ua720\ua721\ua789\ua78a\uab5b]--[\p{Ideographic}\p{sc=Hiragana}${katakanaSet}${complexSet}${attached}]]`;

  const letter = `(${letterSet}${tail})`;
  const hebrew = `(${hebrewSet}${tail})`;
  const katakana = `(${katakanaSet}${tail})`;
  const digit = raw`([\p{Nd}\u066b]${tail})`;
  const joiner = raw`([\p{Pc}\u202f]${tail})`;
  const inEither = raw`.'\u2018\u2019\u2024\ufe52\uff07\uff0e`;
  const inWord = raw`[${inEither}:\u00b7\u0387\u05f4\u2027\ufe13\ufe55\uff1a]${tail}`;
  const inNumber = raw`[${inEither},;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe10\ufe14\ufe50\ufe54\uff0c\uff1b]${tail}`;

  const number = `${digit}((${joiner}*|${inNumber})${digit})*`;
  const letters = `${letter}((${joiner}*|${inWord})${letter})*`;
  const part = `(${katakana}+|(${hebrew}('${tail}|"${tail}${hebrew})|${number}|${letters})+)`;

  const emojiTail = raw`[[${attached}\p{Emoji_Modifier}]--[\ufe0e\ufe0f]]*`;
  // Unicode 16 took from Extended_Pictographic the symbols that are not emoji; Lucene still counts them.
  const astralSymbols = raw`\u{1f10d}-\u{1f10f}\u{1f12f}\u{1f16c}-\u{1f16f}\u{1f300}-\u{1f3fa}\u{1f400}-\u{1f53d}\u{1f546}-\u{1f5ff}\u{1f680}-\u{1f6ff}\u{1fa00}-\u{1fa6f}`;
  const pictograph = raw`[\p{Extended_Pictographic}\u2388\u2605\u2607-\u2612\u2614-\u2685\u2690-\u2705\u2708-\u2712\u2765-\u2767\u{1f000}-\u{1f0ff}${astralSymbols}]`;
  const emoji = raw`(\u200d*${pictograph}${emojiTail}\ufe0f?|\p{Emoji_Modifier}${emojiTail})`;
  const emojiSequence = raw`${emoji}((\u200d${emoji})*|[\u{e0020}-\u{e007e}]+\u{e007f})`;
  const keycap = raw`[0-9#*]${emojiTail}\ufe0f?\u20e3${emojiTail}`;

  return [
    ['<EMOJI>', raw`${emojiSequence}|${keycap}|(\p{Regional_Indicator}${tail}){2}`],
    ['<NUM>', `${joiner}*${number}${joiner}*`],
    ['<HANGUL>', raw`([\p{sc=Hangul}&&\p{L}]${tail})+`],
    ['<KATAKANA>', `${katakana}+`],
    ['<ALPHANUM>', `${joiner}*${part}(${joiner}+${part})*${joiner}*`],
    ['<SOUTHEAST_ASIAN>', `(${complexSet}${tail})+`],
    ['<IDEOGRAPHIC>', raw`\p{sc=Han}${tail}`],
    ['<HIRAGANA>', raw`\p{sc=Hiragana}${tail}`],
  ];
}
