// Sets of numbers as ascending arrays.

export function intersection(a: readonly number[], b: readonly number[]): number[] {
  const both: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] < b[j]) i++;
    else if (a[i] > b[j]) j++;
    else both.push((j++, a[i++]));
  }
  return both;
}

export function intersectionSize(a: readonly number[], b: readonly number[]): number {
  let size = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const difference = a[i] - b[j];
    if (difference <= 0) i++;
    if (difference >= 0) j++;
    if (difference === 0) size++;
  }
  return size;
}

export function union(sets: readonly (readonly number[])[]): number[] {
  return [...new Set(sets.flat())].sort((a, b) => a - b);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** The groups of items that chains of links connect, in the order of their first items. */
export function connectedGroups<T>(items: readonly T[], areLinked: (a: T, b: T) => boolean): T[][] {
  const isTaken = new Uint8Array(items.length);
  const groups: T[][] = [];
  items.forEach((item, first) => {
    if (isTaken[first]) return;
    const group = [item];
    for (const member of group) {
      for (let other = first + 1; other < items.length; other++) {
        if (isTaken[other] || !areLinked(member, items[other])) continue;
        isTaken[other] = 1;
        group.push(items[other]);
      }
    }
    groups.push(group);
  });
  return groups;
}
