import { serveParent } from '../base/worker-channel.ts';
import { answerService } from './service.ts';

const api = { answerService };
export type ClusteringApi = typeof api;

serveParent(api);
