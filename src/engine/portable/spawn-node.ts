import { Worker } from 'node:worker_threads';
import type { SpawnWorker } from './protocol';

export function nodeWorker(script: string): SpawnWorker {
  return (onResponse, onFailure) => {
    const worker = new Worker(script).on('message', onResponse).on('error', onFailure);
    return Promise.resolve({
      post: (request) => {
        worker.postMessage(request);
      },
      terminate: () => void worker.terminate(),
    });
  };
}
