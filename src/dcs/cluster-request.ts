import { messageOf, SolrError } from '../base/errors.ts';
import { isJsonObject, type JsonObject } from '../mining/clustering/settings.ts';
import type { TextDocument } from '../mining/corpus.ts';

export interface ClusterRequest {
  readonly language?: string;
  readonly algorithm?: string;
  readonly parameters: JsonObject;
  readonly documents: readonly TextDocument[];
}

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Carrot2's clients know this message; the reason goes where they expect a cause. */
function unreadable(reason: string): SolrError {
  return new SolrError(400, 'Could not parse request body.', { exception: 'java.io.IOException', stacktrace: reason });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(
      text.replace(STRING_OR_COMMENT, (token) => (token[0] === '"' ? token : ' '.repeat(token.length))),
    );
  } catch (error) {
    throw unreadable(messageOf(error));
  }
}

function readDocument(document: unknown, index: number): TextDocument {
  if (!isJsonObject(document)) throw unreadable(`Document ${index} must be an object.`);
  return Object.entries(document).flatMap(([field, value]) =>
    [value].flat().map((text): [string, string] => {
      if (typeof text === 'string') return [field, text];
      throw unreadable(`Field "${field}" of document ${index} must be a string or an array of strings.`);
    }),
  );
}

function readName(value: unknown, key: string): string | undefined {
  if (typeof value === 'string') return value.trim() || undefined;
  if (value === undefined || value === null) return undefined;
  throw unreadable(`"${key}" must be a string.`);
}

export function parseClusterRequest(text: string): ClusterRequest {
  const json = parseJson(text);
  if (!isJsonObject(json)) throw unreadable('The body must be a JSON object.');
  const { language, algorithm, parameters: givenParameters, documents: givenDocuments, ...rest } = json;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    throw unreadable(`Unknown key "${unknown}": a request has language, algorithm, parameters and documents.`);
  }
  const [parameters, documents] = [givenParameters ?? {}, givenDocuments ?? []];
  if (!isJsonObject(parameters)) throw unreadable('"parameters" must be an object.');
  if (!Array.isArray(documents)) throw unreadable('"documents" must be an array.');
  return {
    language: readName(language, 'language'),
    algorithm: readName(algorithm, 'algorithm'),
    parameters,
    documents: documents.map(readDocument),
  };
}
