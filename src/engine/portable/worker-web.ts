import type { WorkerRequest } from './protocol';
import { answer } from './worker';

addEventListener(
  'message',
  ({ data }: MessageEvent<WorkerRequest>) =>
    void answer(data).then((response) => {
      postMessage(response);
    }),
);
