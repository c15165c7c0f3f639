// What /replication says of a core's own index.
import { COUNT } from '../../base/counters.ts';
import { badRequest } from '../../base/errors.ts';
import { Long, type ValueObject } from '../../base/values.ts';
import type { CoreControl, HandlerFactory } from '../handler.ts';
import { indexTotals, readableSize } from './index-info.ts';

const committedAt = ({ counters }: CoreControl): Long => new Long(counters.updates[COUNT.committedAt]);

function details(core: CoreControl): ValueObject {
  return {
    indexSize: readableSize(indexTotals(core.snapshot).bytes),
    indexPath: `${core.dataDir}/`,
    isLeader: 'true',
    isFollower: 'false',
    indexVersion: committedAt(core),
    generation: new Long(core.snapshot.version),
  };
}

const COMMANDS = new Map<string, (core: CoreControl) => ValueObject>([
  ['details', (core) => ({ status: 'OK', details: details(core) })],
  [
    'indexversion',
    (core) => ({ indexversion: committedAt(core), generation: new Long(core.snapshot.version), status: 'OK' }),
  ],
]);

export const replicationHandler: HandlerFactory = () => ({
  kind: 'admin',
  handle({ params }, core) {
    const name = params.required('command');
    const command = COMMANDS.get(name.toLowerCase());
    if (!command) throw badRequest(`Unsupported command: ${name}. Use one of ${[...COMMANDS.keys()].join(', ')}.`);
    return { sections: command(core) };
  },
});
