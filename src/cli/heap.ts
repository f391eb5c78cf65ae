// Tunes V8's garbage collector. Its module takes several milliseconds to load, so that waits until the work has proved long.
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';

export const SHORT_RUN_MS = 400;

/** For work that keeps something of every file, which a young generation that grows slowly copies over and over. */
export function expectLongLivedObjects(): void {
  setFlagSoon('--semi-space-growth-factor=16');
}

/** By default the heap may grow to four times what is in use before it is collected. */
export function limitHeapGrowth(): void {
  setFlagSoon('--heap-growing-percent=25');
}

function setFlagSoon(flag: string): void {
  setTimeout(() => (createRequire(__filename)('node:v8') as typeof V8).setFlagsFromString(flag), SHORT_RUN_MS).unref();
}
