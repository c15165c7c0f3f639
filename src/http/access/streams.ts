// A stream of stories shows the titles of the documents that fed it, so it is guarded as their cores are.
import type { Context } from 'koa';
import { SolrError } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import type { CoreContainer } from '../../core/core-container.ts';
import type { Core } from '../../core/core.ts';
import { declaredProcessors } from '../../update/processors/chain.ts';
import { streamOf } from '../../update/processors/story.ts';
import { visitorOf } from './gate.ts';

interface StreamGuard {
  check(stream: string): void;
  /** Refuses a visitor who may read none of them, nor streams in general. */
  readable(streams: readonly string[]): string[];
}

const STREAM_SEGMENT = 3;

const feeds = ({ name, definition }: Core, stream: string): boolean =>
  declaredProcessors(definition.config).some(
    ({ className, args }) => className === 'StoryUpdateProcessorFactory' && streamOf(paramsOf(args), name) === stream,
  );

/** Undefined when the server has no security.json. */
export function streamGuard(
  { cores }: CoreContainer,
  { req, path, method }: Context,
  params: Params,
): StreamGuard | undefined {
  const visitor = visitorOf(req);
  if (!visitor) return undefined;
  const check = (stream: string): void => {
    // The name as it is, however the request spelled it.
    const own = path.split('/').toSpliced(STREAM_SEGMENT, 1, stream).join('/');
    const feeding = [...cores.values()].filter((core) => feeds(core, stream)).map(({ name }) => name);
    visitor.checkCoresPath(visitor.hasRuleFor(stream) ? [stream, ...feeding] : feeding, own, method, params);
  };
  const passes = (stream: string): boolean => {
    try {
      check(stream);
      return true;
    } catch (error) {
      if (error instanceof SolrError) return false;
      throw error;
    }
  };
  return {
    check,
    readable(streams) {
      const found = streams.filter(passes);
      if (found.length === 0) visitor.checkPath(path, method, params);
      return found;
    },
  };
}
