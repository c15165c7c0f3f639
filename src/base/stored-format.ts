import { SolrError } from './errors.ts';

/** Data that is sound, but that only a later release can read. */
export class NewerFormat extends SolrError {}

/** To be called before anything else of `what` is read or changed. */
export function refuseNewer(what: string, format: number, known: number): void {
  if (format <= known) return;
  throw new NewerFormat(
    500,
    `${what} has format ${format}, but this Sundog reads format ${known}. Use a newer release: nothing was changed.`,
  );
}
