// Handlers give data or throw. This is the one place that turns either into bytes.
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { logError } from '../base/log.ts';
import { Params } from '../base/params.ts';
import { NamedList, type Value, type ValueObject } from '../base/values.ts';
import { hasSolr4Defaults } from '../config/solr-config.ts';
import type { ResponseWriter, Sections } from '../formats/model.ts';
import { findWriter } from '../formats/writers.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Answer, Reply } from './handler.ts';

const EXCEPTION_CLASS = 'org.apache.solr.common.SolrException';

function writerNamed(name: string | undefined, definition: CoreDefinition | undefined): ResponseWriter | undefined {
  if (name === undefined) return undefined;
  const declared = definition?.config.plugins('queryResponseWriter').find((plugin) => plugin.name === name);
  const writer = findWriter(name, declared?.className);
  // Velocity's pages are the UI's to serve, and any other client of /browse gets the data.
  if (declared && !writer && declared.className !== 'VelocityResponseWriter')
    throw badRequest(
      `wt=${name} has the class ${declared.className}, which Sundog does not support. Set wt to another.`,
    );
  const contentType = declared?.args.get('content-type');
  return writer && typeof contentType === 'string' ? { ...writer, contentType: () => contentType.trim() } : writer;
}

function defaultWriterName(definition: CoreDefinition | undefined): string {
  if (!definition) return 'json';
  const { config } = definition;
  const declared = config.plugins('queryResponseWriter').find(({ attributes }) => attributes.default === 'true');
  return declared?.name ?? (hasSolr4Defaults(config) ? 'xml' : 'json');
}

function javaName(handlerClass: string | undefined): string | undefined {
  return (
    handlerClass && `org.apache.solr.handler.${handlerClass === 'SearchHandler' ? 'component.' : ''}${handlerClass}`
  );
}

export function paramsValue(params: Params): Map<string, Value> {
  return new Map([...params.entries].map(([name, values]) => [name, values.length === 1 ? values[0] : [...values]]));
}

export function errorAnswer(error: unknown): Answer {
  const isExpected = error instanceof SolrError;
  const status = isExpected ? error.status : 500;
  const metadata = new NamedList().add('error-class', EXCEPTION_CLASS).add('root-error-class', EXCEPTION_CLASS);
  const details = (isExpected ? error.details : undefined) as ValueObject | undefined;
  return { status, sections: { error: { metadata, ...details, msg: messageOf(error), code: status } } };
}

/** One request on its way to a reply. */
export class Exchange {
  /** The given parameters until the handler's are known. */
  params: Params;
  /** The class of the handler, once that is known. */
  handlerClass?: string;
  readonly #startedAt: number = performance.now();

  constructor(
    public givenParams: Params,
    private readonly definition?: CoreDefinition,
  ) {
    this.params = givenParams;
  }

  reply(result: Answer | Reply): Reply {
    if (!('sections' in result)) return result;
    this.params = result.params ?? this.params;
    const { params, definition } = this;
    const status = result.status ?? 200;
    const sections: Sections = new Map();
    if (!params.bool('omitHeader', false)) sections.set('responseHeader', this.#header(status, result.header));
    for (const name in result.sections) {
      const value = result.sections[name];
      if (value !== undefined) sections.set(name, value);
    }
    const writer = writerNamed(params.get('wt'), definition) ?? writerNamed(defaultWriterName(definition), definition);
    if (!writer) throw new SolrError(400, 'The default response writer is one that Sundog does not have. Set wt.');
    return {
      status,
      contentType: writer.contentType(params, definition?.files),
      headers: result.headers,
      body: writer.write(sections, params, definition?.files),
    };
  }

  fail(error: unknown): Reply {
    if (!(error instanceof SolrError)) logError('request', error, this.definition?.properties.name);
    const answer = errorAnswer(error);
    try {
      return this.reply(answer);
    } catch {
      // The fault may lie in the very parameters that shape the reply.
      return new Exchange(Params.EMPTY).reply(answer);
    }
  }

  async settle(handle: () => Promise<Answer | Reply> | Answer | Reply): Promise<Reply> {
    try {
      return this.reply(await handle());
    } catch (error) {
      return this.fail(error);
    }
  }

  #header(status: number, additions: ValueObject | undefined): ValueObject {
    const echo = this.params.get('echoParams', 'none').toLowerCase();
    if (echo !== 'none' && echo !== 'explicit' && echo !== 'all') {
      throw new SolrError(400, `Invalid value '${echo}' for echoParams: use explicit, all or none.`);
    }
    const header = {
      status: status < 400 ? 0 : status,
      QTime: Math.floor(performance.now() - this.#startedAt),
      handler: this.params.bool('echoHandler', false) ? javaName(this.handlerClass) : undefined,
      params:
        additions?.params ??
        (echo === 'none' ? undefined : paramsValue(echo === 'all' ? this.params : this.givenParams)),
    };
    return additions ? { ...additions, ...header } : header;
  }
}
