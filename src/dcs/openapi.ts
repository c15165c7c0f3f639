// The service's OpenAPI description. Algorithms, languages and parameters come from the tables that the service uses.
import { VERSION } from '../base/package.ts';
import { ALGORITHMS } from '../mining/clustering/algorithms.ts';
import { isJsonObject } from '../mining/clustering/settings.ts';
import { LANGUAGE_NAMES } from '../mining/languages.ts';

const STRING = { type: 'string' };
const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const arrayOf = (items: object): object => ({ type: 'array', items });
const mapOf = (additionalProperties: object): object => ({ type: 'object', additionalProperties });
const objectOf = (properties: object): object => ({ type: 'object', properties });
const content = (schema: string): object => ({ 'application/json': { schema: ref(schema) } });
const query = (name: string, type: string, description: string): object => ({
  name,
  in: 'query',
  description,
  schema: { type },
});

function describePaths(): object {
  const indent = query('indent', 'boolean', 'Indents the answer.');
  const examples = [...ALGORITHMS].map(([algorithm, { settings }]) => {
    const documents = ['Data mining', 'Text mining', 'Solar wind', 'Solar power', 'Tides'].map((title) => ({ title }));
    const value = { language: 'English', algorithm, parameters: settings.read({}, 'parameters'), documents };
    return [algorithm, { summary: `${algorithm}, with every parameter at its default`, value }];
  });
  return {
    '/cluster': {
      post: {
        operationId: 'cluster',
        summary: 'Groups documents into labelled clusters.',
        parameters: [
          query('template', 'string', 'A template that supplies the language, algorithm and parameters.'),
          query('serviceInfo', 'boolean', 'Adds timings to the answer.'),
          indent,
        ],
        requestBody: {
          required: true,
          content: { 'application/json': { schema: ref('ClusterRequest'), examples: Object.fromEntries(examples) } },
        },
        responses: {
          200: { description: 'The clusters.', content: content('ClusterResponse') },
          400: { description: 'The request is not valid.', content: content('ErrorResponse') },
          500: { description: 'The service failed.', content: content('ErrorResponse') },
        },
      },
    },
    '/list': {
      get: {
        operationId: 'list',
        summary: 'Lists the algorithms, their languages and the templates.',
        parameters: [indent],
        responses: { 200: { description: 'What the service offers.', content: content('ListResponse') } },
      },
    },
  };
}

function describeSchemas(): object {
  const integer = { type: 'integer' };
  return {
    ClusterRequest: objectOf({
      language: { ...STRING, enum: LANGUAGE_NAMES },
      algorithm: { ...STRING, enum: [...ALGORITHMS.keys()] },
      parameters: { type: 'object', additionalProperties: true },
      documents: arrayOf(mapOf({ oneOf: [STRING, arrayOf(STRING)] })),
    }),
    Cluster: objectOf({
      labels: arrayOf(STRING),
      documents: { ...arrayOf(integer), description: 'Positions in the request, from 0.' },
      clusters: arrayOf(ref('Cluster')),
      score: { type: 'number' },
    }),
    ClusterResponse: objectOf({
      clusters: arrayOf(ref('Cluster')),
      serviceInfo: objectOf({ clusteringTimeMillis: integer, requestHandlingTimeMillis: integer }),
    }),
    ListResponse: objectOf({
      algorithms: mapOf(arrayOf(STRING)),
      templates: mapOf(objectOf({ language: STRING, algorithm: STRING })),
    }),
    ErrorResponse: objectOf({
      type: { ...STRING, enum: ['BAD_REQUEST', 'UNHANDLED_ERROR'] },
      message: STRING,
      exception: STRING,
      stacktrace: STRING,
    }),
  };
}

/** Objects in block style; arrays and scalars as JSON, which is YAML's flow style. */
function yamlLines(object: object, indent: string): string[] {
  return Object.entries(object).flatMap(([name, value]: [string, unknown]) => {
    const key = indent + (/^[a-z/][\w/]*$/i.test(name) ? name : JSON.stringify(name));
    const isBlock = isJsonObject(value) && Object.keys(value).length > 0;
    return isBlock ? [`${key}:`, ...yamlLines(value, `${indent}  `)] : [`${key}: ${JSON.stringify(value)}`];
  });
}

export function describeService(): string {
  const description = {
    info: { title: 'Sundog document clustering service', version: VERSION },
    servers: [{ url: '/service' }],
    paths: describePaths(),
    components: { schemas: describeSchemas() },
  };
  return ['openapi: 3.0.3', ...yamlLines(description, ''), ''].join('\n');
}
