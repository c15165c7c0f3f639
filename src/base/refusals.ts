/** How many requests have been turned away for their sender, their size or the server's load, by status. */
export const refusals = new Map<number, number>([401, 403, 413, 429, 503].map((status) => [status, 0]));
