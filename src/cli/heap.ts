import { setFlagsFromString } from 'node:v8';

/** For work that keeps something of every file, which a young generation that grows slowly copies over and over. */
export function expectLongLivedObjects(): void {
  setFlagsFromString('--semi-space-growth-factor=16');
}
