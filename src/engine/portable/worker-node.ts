import { parentPort } from 'node:worker_threads';
import type { WorkerRequest } from './protocol';
import { answer } from './worker';

parentPort?.on(
  'message',
  (request: WorkerRequest) => void answer(request).then((response) => parentPort?.postMessage(response)),
);
