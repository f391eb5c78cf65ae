// Tunes V8's garbage collector. Loading `node:v8` takes several milliseconds, so it is loaded only once the run has
// lasted a while.
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';

export const SHORT_RUN_MS = 400;

/**
 * Makes the young generation grow faster. Use it for work that keeps an object for every file, because a young
 * generation that grows slowly copies those objects many times.
 */
export function expectLongLivedObjects(): void {
  setFlagSoon('--semi-space-growth-factor=16');
}

/**
 * Makes garbage collection start earlier. By default, the heap may grow to four times the memory in use before it is
 * collected.
 */
export function limitHeapGrowth(): void {
  setFlagSoon('--heap-growing-percent=25');
}

function setFlagSoon(flag: string): void {
  setTimeout(() => (createRequire(__filename)('node:v8') as typeof V8).setFlagsFromString(flag), SHORT_RUN_MS).unref();
}
