import { serveParent } from '../base/worker-channel.ts';
import { IndexStore } from '../storage/index-store.ts';

const api = {
  async copy(indexFile: string, target: string): Promise<void> {
    const store = new IndexStore(indexFile);
    await store.copyTo(target).finally(() => store.close());
  },
};

export type IndexCopyApi = typeof api;

serveParent(api);
