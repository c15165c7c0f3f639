import type { Value } from '../../base/values.ts';
import { streamAnswer, streamedType } from '../../formats/streamed.ts';
import { checkHeld } from '../../streaming/tuples.ts';
import type { HandlerFactory } from '../handler.ts';
import { coreHost } from './core-host.ts';
import { Departure } from './departure.ts';

export const streamHandler: HandlerFactory = () => ({
  kind: 'admin',
  async handle({ params }, core, container) {
    const { serveExpression } = await import('./expressions.ts');
    const departure = new Departure();
    const { explanation, batches } = serveExpression(params, departure.guard(coreHost(container)), core, container);
    const wt = params.get('wt', 'json');
    if (wt === 'javabin' || (wt === 'json' && !params.has('json.wrf'))) {
      const body = streamAnswer(wt, { explanation, 'result-set': { docs: [] } }, batches);
      return { status: 200, contentType: streamedType(wt), body: departure.watch(body) };
    }
    const docs: Value[] = [];
    for await (const batch of batches) checkHeld(docs.push(...batch));
    return { sections: { explanation, 'result-set': { docs } }, params: params.with({ wt, omitHeader: 'true' }) };
  },
});
