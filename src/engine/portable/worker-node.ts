import { parentPort } from 'node:worker_threads';
import type { Request } from './protocol';
import { answer } from './worker';

parentPort?.on(
  'message',
  (request: Request) => void answer(request).then((response) => parentPort?.postMessage(response)),
);
