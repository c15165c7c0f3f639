import { serveParent } from '../base/worker-channel.ts';
import { type StoryRequest, StoryService } from './service.ts';

const service = new StoryService();
const api = {
  answer: (request: StoryRequest): string => JSON.stringify(service.answer(request)),
  close: (): void => service.close(),
};
export type StoriesWorker = typeof api;

serveParent(api);
