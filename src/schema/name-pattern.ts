// The patterns of dynamic fields and copy rules: one asterisk, at the start or the end.

export function isPattern(name: string): boolean {
  return (name.startsWith('*') || name.endsWith('*')) && name.indexOf('*') === name.lastIndexOf('*');
}

/** The part of `name` that the asterisk stands for; undefined when it does not match. */
export function wildPart(pattern: string, name: string): string | undefined {
  const fixed = pattern.length - 1;
  if (pattern.startsWith('*')) return name.endsWith(pattern.slice(1)) ? name.slice(0, name.length - fixed) : undefined;
  return name.startsWith(pattern.slice(0, -1)) ? name.slice(fixed) : undefined;
}
