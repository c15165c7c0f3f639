import { serveParent } from '../../base/worker-channel.ts';
import { writeBackup } from './backups.ts';

const api = { writeBackup };

export type BackupWorkerApi = typeof api;

serveParent(api);
