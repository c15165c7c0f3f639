// A small collection on three plain subjects, and a client for the analysis API.
import { seededRandom } from '../../src/base/random.ts';
import { Client, createCore, sharedServer } from './server.ts';

export const SUBJECTS = {
  bread: [
    'sourdough starter',
    'rye flour',
    'oven',
    'crust',
    'yeast',
    'dough',
    'baker',
    'loaf',
    'crumb',
    'proofing basket',
  ],
  sailing: [
    'spinnaker pole',
    'harbour master',
    'keel',
    'mast',
    'rudder',
    'tide',
    'anchor',
    'hull',
    'regatta',
    'jib sheet',
  ],
  stars: [
    'red giant',
    'neutron star',
    'telescope',
    'nebula',
    'orbit',
    'comet',
    'galaxy',
    'quasar',
    'eclipse',
    'dark matter',
  ],
};
export const PER_SUBJECT = 40;

export function subjectDocuments() {
  const random = seededRandom(7);
  return Object.entries(SUBJECTS).flatMap(([subject, words]) => {
    const pick = () => words[Math.floor(random() * words.length)];
    return Array.from({ length: PER_SUBJECT }, (_, i) => ({
      id: `${subject}${i}`,
      subject_s: subject,
      title_t: `The ${pick()}`,
      body_t: Array.from({ length: 5 }, () => `The ${pick()} and the ${pick()}.`).join(' '),
    }));
  });
}

/** A core with `learn`, and with `analyze`, which gives the result of some stages. */
export async function analysisCore(documents = subjectDocuments(), files = {}) {
  const core = await createCore(files, documents);
  const api = new Client(new URL('/api/v2', (await sharedServer()).url).href);
  const params = { core: core.name, async: false };
  return Object.assign(core, {
    api,
    learn: async () => (await api.get('/learn', params, { body: {} })).result,
    submit: (body, more = {}) => api.send('/analysis', { ...params, ...more }, { body }),
    analyze: async (stages, rest = {}) => (await api.get('/analysis', params, { body: { stages, ...rest } })).result,
  });
}

let learned;

/** One learned core for the tests that change nothing. */
export const learnedCore = () => (learned ??= analysisCore().then(async (core) => (await core.learn(), core)));

export const query = (text) => ({ type: 'query:string', query: text });
export const byQuery = (text, rest = {}) => ({ type: 'documents:byQuery', query: query(text), ...rest });
export const use = (family, id) => ({ type: `${family}:reference`, use: id });
export const valuesOf = (fieldName, documents = undefined) => ({
  type: 'values:fromDocumentField',
  fieldName,
  documents,
});
export const textsOf = ({ labels }) => labels.map(({ label }) => label);
