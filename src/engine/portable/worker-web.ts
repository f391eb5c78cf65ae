import type { Request } from './protocol';
import { answer } from './worker';

addEventListener(
  'message',
  ({ data }: MessageEvent<Request>) =>
    void answer(data).then((response) => {
      postMessage(response);
    }),
);
