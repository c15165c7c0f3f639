import type { Context } from 'koa';
import { Analyses, type Analysis, type Answer, failure } from '../analysis-api/analyses.ts';
import { type Descriptor, readDescriptor } from '../analysis-api/descriptor.ts';
import { AnalysisError, errorEntry } from '../analysis-api/log.ts';
import { planRequest } from '../analysis-api/request/plan.ts';
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { logError } from '../base/log.ts';
import { Params } from '../base/params.ts';
import { ConfigDirectory } from '../config/config-directory.ts';
import { AnalysisThreads } from '../core/analysis-threads.ts';
import type { CoreContainer } from '../core/core-container.ts';
import type { Core } from '../core/core.ts';
import { visitorOf } from './access/gate.ts';
import { discardBody, readBody } from './body.ts';
import { parseQueryString } from './query-string.ts';
import { send } from './send.ts';

const ROOT = '/api/v2';
const LARGEST_REQUEST_BYTES = 4 * 2 ** 20;
const NOT_FOUND: Answer = { status: 404, body: '' };

function allow(context: Context, ...methods: string[]): void {
  if (methods.includes(context.method)) return;
  context.set('Allow', methods.join(', '));
  throw new SolrError(405, `${context.path} takes only ${methods.join(' and ')}.`);
}

function checkAccess(context: Context, cores: readonly string[], params: Params, path: string = context.path): void {
  // A permission for a path covers it with a final slash too, as the routes do.
  visitorOf(context.req)?.checkCoresPath(cores, path.replace(/\/$/, ''), context.method, params);
}

/** Read anew each time, so that an edit needs no reload. */
const descriptorOf = (core: Core): Descriptor => readDescriptor(new ConfigDirectory(core.definition.files.directory));

export class AnalysisRoutes {
  readonly #analyses = new Analyses();
  readonly #threads = new AnalysisThreads();

  constructor(private readonly container: CoreContainer) {}

  async serve(context: Context): Promise<void> {
    const answer = await this.#route(context).catch((error: unknown) => {
      discardBody(context.req);
      if (error instanceof AnalysisError) return failure(400, error.entries);
      if (error instanceof SolrError) return failure(error.status, [errorEntry('E044', error.message)]);
      logError('analysis', error);
      return failure(500, [errorEntry('E999', messageOf(error))]);
    });
    send(context, { ...answer, contentType: 'application/json' });
    if (answer.body === '') context.remove('Content-Type');
  }

  async close(): Promise<void> {
    await this.#analyses.close();
    await this.#threads.close();
  }

  async #route(context: Context): Promise<Answer> {
    const params = new Params(parseQueryString(context.querystring));
    const path = context.path.slice(ROOT.length).replace(/\/$/, '');
    if (['/learn', '/analysis', '/analysis/validate'].includes(path)) return this.#submit(context, path, params);
    const [, id = '', result] = /^\/analysis\/(\w+)(\/result)?$/.exec(path) ?? [];
    const analysis = this.#analyses.find(id);
    if (!analysis) return NOT_FOUND;
    const stopsLearning = context.method === 'DELETE' && !analysis.job.plan;
    checkAccess(context, [analysis.core], params, stopsLearning ? `${ROOT}/learn` : context.path);
    allow(context, 'GET', result ? 'POST' : 'DELETE');
    if (result) return this.#result(context, analysis, params, params.int('timeoutMs') ?? Infinity);
    if (context.method === 'GET') return analysis.answer(false);
    await this.#analyses.delete(analysis);
    return { status: 200, body: '' };
  }

  async #submit(context: Context, path: string, params: Params): Promise<Answer> {
    const core = this.#core(context, params);
    allow(context, 'POST');
    // A page of another site can make a browser post a form here, but not JSON.
    if (!/json/.test(context.request.type))
      throw new SolrError(415, 'Send the request with "Content-Type: application/json".');
    const body = (await readBody(context.req, LARGEST_REQUEST_BYTES)).toString();
    const isAsync = params.bool('async', true);
    const descriptor = descriptorOf(core);
    const plan = path === '/learn' ? undefined : planRequest(body, descriptor);
    if (path.endsWith('/validate'))
      return { status: 200, body: JSON.stringify({ status: { status: 'VALID' }, log: [] }) };
    await core.role?.refresh?.();
    const analysis = this.#analyses.start(
      core.name,
      { descriptor, plan },
      plan ? this.#threads.analyzer(core) : this.#threads.learner(core),
    );
    if (isAsync) {
      context.set('Location', `${context.protocol}://${context.host}${ROOT}/analysis/${analysis.id}`);
      return { status: 202, body: '' };
    }
    // Once the answer is sent or the client has gone, nobody can ask for this analysis.
    context.res.once('close', () => void this.#analyses.delete(analysis));
    return this.#result(context, analysis, params, Infinity);
  }

  async #result(context: Context, analysis: Analysis, params: Params, timeoutMs: number): Promise<Answer> {
    if (params.bool('download', false))
      context.set('Content-Disposition', `attachment; filename="analysis-${analysis.id}.json"`);
    await analysis.wait(Math.max(0, timeoutMs));
    return analysis.isCancelled ? NOT_FOUND : analysis.answer(true);
  }

  #core(context: Context, params: Params): Core {
    const { cores, defaultCore } = this.container;
    const chosen = params.get('core') ?? (cores.size === 1 ? [...cores.keys()][0] : defaultCore?.name);
    // First, since the errors below name the cores.
    checkAccess(context, chosen !== undefined && cores.has(chosen) ? [chosen] : [], params);
    if (chosen === undefined)
      throw badRequest(`Name a core with ?core=. The cores are: ${[...cores.keys()].join(', ') || 'none'}.`);
    return this.container.core(chosen);
  }
}
