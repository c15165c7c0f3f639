// Where Solr lets the order of a Java hash table decide, the same order gives the same answer.

function javaHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash ^ (hash >>> 16);
}

/** The entries in the order in which a `java.util.HashMap` would give them. */
export function inHashOrder<T>(map: ReadonlyMap<string, T>): [string, T][] {
  let buckets = 16;
  while (map.size > buckets * 0.75) buckets *= 2;
  return [...map]
    .map((entry) => ({ entry, bucket: javaHash(entry[0]) & (buckets - 1) }))
    .sort((a, b) => a.bucket - b.bucket)
    .map(({ entry }) => entry);
}
