// Decorators that change a core.
import { Long, numberOf, type Value } from '../../base/values.ts';
import type { Tuple } from '../model.ts';
import type { StreamFunction } from '../operands.ts';
import { inBatches, tupleOf } from '../tuples.ts';

const DEFAULT_BATCH = 250;

/** Sends its input in batches, and gives one tuple for each batch. */
function sending(prunesByDefault: boolean, bodyOf: (batch: Tuple[]) => Value): StreamFunction {
  return (operands) => {
    const [core, input] = [operands.core(), operands.stream()];
    const size = operands.positive('batchSize', DEFAULT_BATCH);
    const prunes = operands.params.bool('pruneVersionField', prunesByDefault);
    const pruned = (tuple: Tuple): Tuple => new Map([...tuple].filter(([name]) => name !== '_version_'));
    return {
      async *read() {
        let [total, number] = [0, 0];
        for await (const batch of inBatches(input.read(), size)) {
          await operands.scope.host.update(core, bodyOf(prunes ? batch.map(pruned) : batch));
          yield tupleOf({
            batchIndexed: new Long(batch.length),
            totalIndexed: new Long((total += batch.length)),
            batchNumber: new Long(++number),
          });
        }
      },
    };
  };
}

export const update: StreamFunction = sending(true, (batch) => batch);

export const remove: StreamFunction = sending(false, (batch) => ({
  delete: batch.map((tuple) => ({ id: tuple.get('id'), _version_: tuple.get('_version_') })),
}));

/** Commits after every `batchSize` documents that its input reports, and at the end. */
export const commit: StreamFunction = (operands) => {
  const { params, scope } = operands;
  const [core, input] = [operands.core(), operands.stream()];
  const size = params.int('batchSize', 0);
  const command = { commit: { softCommit: params.bool('softCommit', false) } };
  return {
    order: input.order,
    async *read() {
      let pending = 0;
      for await (const tuple of input.read()) {
        pending += numberOf(tuple.get('batchIndexed')) ?? 0;
        if (size > 0 && pending >= size) {
          await scope.host.update(core, command);
          pending = 0;
        }
        yield tuple;
      }
      if (pending > 0) await scope.host.update(core, command);
    },
  };
};
