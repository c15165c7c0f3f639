let lastVersion = 0n;

/** As in Solr: the time in the high bits, and always growing. */
export function versionAfter(last: bigint, now: number): bigint {
  const fromClock = BigInt(now) << 20n;
  return fromClock > last ? fromClock : last + 1n;
}

/** Not from a request's NOW, which could give out a version again after a restart. */
export const versionFromOwnClock = (): bigint => (lastVersion = versionAfter(lastVersion, Date.now()));
