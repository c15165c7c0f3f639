// The document clustering service, with the API of Carrot2's server.
import { badRequest, notFound, SolrError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { ALGORITHMS, checkInputSize } from '../mining/clustering/algorithms.ts';
import { overlay } from '../mining/clustering/settings.ts';
import { LANGUAGE_NAMES, languageNamed } from '../mining/languages.ts';
import { jsonAnswer, type ServiceAnswer } from './answers.ts';
import { parseClusterRequest } from './cluster-request.ts';
import { describeService } from './openapi.ts';
import { loadTemplates } from './templates.ts';

export interface ServiceRequest {
  readonly method: string;
  /** What follows `/service`. */
  readonly path: string;
  readonly query: Params['entries'];
  readonly body: Uint8Array;
  readonly templateDirectory: string;
}

function isOn({ query }: ServiceRequest, flag: string): boolean {
  return /^(|true|yes|on|enabled)$/i.test(query.get(flag)?.[0] ?? 'false');
}

/** Carrot2 reports a bad parameter with the Java exception behind it. */
function blamingParameters<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SolrError)) throw error;
    const exception = 'java.lang.IllegalArgumentException';
    throw new SolrError(error.status, error.message, { exception, stacktrace: `${exception}: ${error.message}` });
  }
}

function cluster(request: ServiceRequest): ServiceAnswer {
  const received = performance.now();
  const templateId = request.query.get('template')?.[0];
  const template = templateId ? loadTemplates(request.templateDirectory).get(templateId) : undefined;
  if (templateId && !template) throw badRequest(`Template not available: ${templateId}`);
  const given = parseClusterRequest(new TextDecoder().decode(request.body));

  const algorithmName = given.algorithm ?? template?.algorithm;
  if (!algorithmName) throw badRequest('Algorithm must not be empty.');
  const algorithm = ALGORITHMS.get(algorithmName);
  if (!algorithm) throw badRequest(`Algorithm not available: ${algorithmName}`);
  const run = blamingParameters(() => algorithm.configure(overlay(template?.parameters ?? {}, given.parameters)));

  const languageName = given.language ?? template?.language;
  if (!languageName) throw badRequest('Clustering language must not be empty.');
  const language = languageNamed(languageName);
  checkInputSize(given.documents);

  const started = performance.now();
  const clusters = blamingParameters(() => run(given.documents, language));
  const millisSince = (time: number): number => Math.round(performance.now() - time);
  const serviceInfo = isOn(request, 'serviceInfo')
    ? { clusteringTimeMillis: millisSince(started), requestHandlingTimeMillis: millisSince(received) }
    : undefined;
  return jsonAnswer({ clusters, serviceInfo }, isOn(request, 'indent'));
}

function list(request: ServiceRequest): ServiceAnswer {
  const algorithms = [...ALGORITHMS.keys()].map((name) => [name, LANGUAGE_NAMES]);
  const templates = [...loadTemplates(request.templateDirectory)].map(([id, { language, algorithm }]) => [
    id,
    { language, algorithm },
  ]);
  const offer = { algorithms: Object.fromEntries(algorithms), templates: Object.fromEntries(templates) };
  return jsonAnswer(offer, isOn(request, 'indent'));
}

const openApi = (): ServiceAnswer => ({
  status: 200,
  contentType: 'application/yaml; charset=UTF-8',
  body: describeService(),
});

const ROUTES = new Map<string, [method: string, answer: (request: ServiceRequest) => ServiceAnswer]>([
  ['/cluster', ['POST', cluster]],
  ['/list', ['GET', list]],
  ['/openapi/dcs.yaml', ['GET', openApi]],
]);

/** Throws what `errorAnswer` formats. */
export function answerService(request: ServiceRequest): ServiceAnswer {
  const route = ROUTES.get(request.path.replace(/\/$/, ''));
  if (!route) throw notFound(`The service has no ${request.path}. It has ${[...ROUTES.keys()].join(', ')}.`);
  const [method, answer] = route;
  if (request.method.replace('HEAD', 'GET') !== method) throw new SolrError(405, `Use ${method} for ${request.path}.`);
  return answer(request);
}
