// The counterpart of Java's system properties: settings of the whole process, which also fill `${name}` in configs.

/** Solr's environment variables that stand for a property. No other variable is visible to configs. */
const PROPERTY_BY_VARIABLE: Readonly<Record<string, string>> = {
  SOLR_ALLOW_PATHS: 'solr.allowPaths',
  SOLR_ALLOW_URLS: 'solr.allowUrls',
  SOLR_ENABLE_REMOTE_STREAMING: 'solr.enableRemoteStreaming',
  SOLR_ENABLE_STREAM_BODY: 'solr.enableStreamBody',
};

/** The `-Dname=value` among Java's options. Quotes keep spaces. */
function propertiesInOptions(options = ''): Record<string, string> {
  const words = (options.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? []).map((word) =>
    word.replace(/(["'])(.*?)\1/g, '$2'),
  );
  const matches = words.flatMap((word) => [...word.matchAll(/^-D([^=]+)=?(.*)$/gs)]);
  return Object.fromEntries(matches.map(([, name, value]) => [name, value]));
}

export const systemProperties: Record<string, string> = propertiesInOptions(process.env.SOLR_OPTS);
for (const [variable, name] of Object.entries(PROPERTY_BY_VARIABLE)) {
  const value = process.env[variable];
  if (value) systemProperties[name] = value;
}
