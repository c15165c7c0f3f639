// The cores that a program asks for when it starts a server.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../base/errors.ts';
import { Params } from '../base/params.ts';
import { copyConfigset } from '../config/bundled-configsets.ts';
import type { CoreContainer } from '../core/core-container.ts';
import { checkCoreName, writeChanges } from '../core/core-location.ts';
import type { CoreControl } from '../handlers/handler.ts';
import type { CoreOptions } from './options.ts';

function writeConfig(conf: string, { configset = '_default', files = {} }: CoreOptions): void {
  copyConfigset(configset, conf);
  writeChanges(conf, new Map(Object.entries(files)));
}

async function addDocuments(core: CoreControl, documents: readonly object[]): Promise<void> {
  const { status, body } = await core.request({
    method: 'POST',
    path: '/update',
    params: Params.of({ commit: 'true', wt: 'json' }),
    headers: {},
    bodies: [{ contentType: 'application/json', bytes: Buffer.from(JSON.stringify(documents)) }],
  });
  if (status !== 200) throw new Error((JSON.parse(String(body)) as { error: { msg: string } }).error.msg);
}

/** Makes a core whole or not at all. One that the home already has is left as it is. */
export async function provideCore(container: CoreContainer, name: string, options: CoreOptions): Promise<void> {
  if (container.cores.has(name)) return;
  checkCoreName(name);
  const instanceDir = join(container.coreRoot, name);
  if (existsSync(instanceDir)) {
    throw new Error(
      `The core ${name} cannot be made: ${container.failures.get(name) ?? `${instanceDir} is in the way.`}`,
    );
  }
  try {
    writeConfig(join(instanceDir, 'conf'), options);
    const core = await container.create(instanceDir, { ...options.properties, name });
    if (options.documents) await addDocuments(core, options.documents);
  } catch (error) {
    if (container.cores.has(name)) await container.unload(name, {});
    rmSync(instanceDir, { recursive: true, force: true });
    throw new Error(`The core ${name} cannot be made: ${messageOf(error)}`, { cause: error });
  }
}
