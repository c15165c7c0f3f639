/** Whether `text` fits a pattern in which `*` is any run of characters and `?` any one. It never backtracks far. */
export function matchesGlob(pattern: string, text: string): boolean {
  let at = 0;
  let star = -1;
  let resumeAt = 0;
  for (let i = 0; i < text.length;) {
    if (pattern[at] === '*') [star, resumeAt] = [at++, i];
    else if (pattern[at] === '?' || pattern[at] === text[i]) [at, i] = [at + 1, i + 1];
    else if (star < 0) return false;
    else [at, i] = [star + 1, ++resumeAt];
  }
  while (pattern[at] === '*') at++;
  return at === pattern.length;
}
