/** The headers that sign a request in with `USER:PASSWORD`; none without them. */
export const basicAuth = (credentials: string | undefined): Record<string, string> =>
  credentials ? { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` } : {};
