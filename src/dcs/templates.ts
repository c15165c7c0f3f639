// Templates are named requests without documents.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withPlace } from '../base/errors.ts';
import { ALGORITHMS, DEFAULT_ALGORITHM } from '../mining/clustering/algorithms.ts';
import { type ClusterRequest, parseClusterRequest } from './cluster-request.ts';

type Template = Omit<ClusterRequest, 'documents'>;

const SHIPPED: Readonly<Record<string, string>> = {
  'frontend-default': DEFAULT_ALGORITHM,
  lingo: 'Lingo',
  stc: 'STC',
  bkmeans: 'Bisecting K-Means',
};

/** The shipped templates, then those in `directory` in file-name order: `02 news.json` is `news`. */
export function loadTemplates(directory: string): Map<string, Template> {
  const templates = new Map<string, Template>(
    Object.entries(SHIPPED).map(([id, algorithm]) => [id, { language: 'English', algorithm, parameters: {} }]),
  );
  const files = existsSync(directory) ? readdirSync(directory).filter((name) => name.endsWith('.json')) : [];
  for (const file of files.sort()) {
    const template = withPlace(`Template ${file}`, () =>
      parseClusterRequest(readFileSync(join(directory, file), 'utf8')),
    );
    const id = file.replace(/^\d+[\s_-]+|\.json$/g, '');
    if (template.algorithm === undefined || ALGORITHMS.has(template.algorithm)) templates.set(id, template);
  }
  return templates;
}
