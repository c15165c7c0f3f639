// Java's case mappings, which take each code point alone and never change a text's length.

const CONTEXT_SENSITIVE = /[İΣ]/;

export function lowerCase(text: string): string {
  return (CONTEXT_SENSITIVE.test(text) ? text.replaceAll('İ', 'i').replaceAll('Σ', 'σ') : text).toLowerCase();
}

export function upperCase(text: string): string {
  const upper = text.toUpperCase();
  if (upper.length === text.length) return upper;
  return text.replace(/./gsu, (letter) =>
    letter.toUpperCase().length === letter.length ? letter.toUpperCase() : letter,
  );
}
