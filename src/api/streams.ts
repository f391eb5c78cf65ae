import { UsageError } from '../common/errors';
import type { EngineHashStream as EngineStream } from '../engine/engine';
import type { Digests, Hasher, HashStream } from './types';

/**
 * Converts the input to bytes, or throws. Callers in plain JavaScript may pass anything, and an unsupported value must
 * not be hashed as empty input.
 */
export function toBytes(input: unknown): Uint8Array {
  if (typeof input === 'string') return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // `instanceof` would fail for a buffer from another realm.
  if (Object.prototype.toString.call(input).endsWith('ArrayBuffer]')) return new Uint8Array(input as ArrayBuffer);
  if (Array.isArray(input) && input.every((byte: number) => byte === (byte & 255))) return Uint8Array.from(input);
  throw new UsageError('The input must be a string, an ArrayBuffer or a view of one.');
}

export function createStreamHasher(opening: Promise<EngineStream>, signal: AbortSignal | undefined): Hasher {
  let queue: Promise<unknown> = opening;
  let result: Promise<Digests> | undefined;
  const enqueue = <T>(work: (stream: EngineStream) => Promise<T>): Promise<T> => {
    const next = queue.then(async () => {
      signal?.throwIfAborted();
      return work(await opening);
    });
    // Avoid an unhandled rejection. A caller that awaits only `digest()` still gets the error from there.
    (queue = next).catch(() => undefined);
    return next;
  };
  const release = (): void =>
    void queue
      .catch(() => undefined)
      .then(async () => (await opening).finish())
      .catch(() => undefined);
  opening.catch(() => undefined);
  signal?.addEventListener('abort', release, { once: true });
  return {
    update(input) {
      if (result) return Promise.reject(new Error('The hasher has already returned its digest.'));
      // Copy the input now, because the caller may reuse its buffer before the write runs. Invalid input also makes
      // `digest()` reject.
      const copy = new Promise<Uint8Array>((resolve) => resolve(toBytes(input).slice()));
      copy.catch(() => undefined);
      return enqueue(async (stream) => stream.write(await copy));
    },
    digest: () =>
      (result ??= enqueue((stream) => stream.finish()).finally(() => signal?.removeEventListener('abort', release))),
  };
}

export function createPassThroughStream(hasher: Hasher): HashStream {
  let resolveResult: (outcome: Promise<Digests>) => void = () => undefined;
  const result = new Promise<Digests>((resolve) => (resolveResult = resolve));
  result.catch(() => undefined);
  const fail = (reason: unknown): void => {
    hasher.digest().catch(() => undefined);
    resolveResult(
      Promise.reject(reason instanceof Error ? reason : new Error('The stream was cancelled.', { cause: reason })),
    );
  };
  const inner = new TransformStream<Uint8Array, Uint8Array>({
    async transform(chunk, controller) {
      await hasher.update(chunk);
      controller.enqueue(chunk);
    },
    async flush() {
      resolveResult(Promise.resolve(await hasher.digest()));
    },
  });
  // Only the newest runtimes notify a transformer of an abort or a cancellation. A pipe into the transformer always
  // reports them.
  const entrance = new TransformStream<Uint8Array, Uint8Array>();
  entrance.readable.pipeTo(inner.writable).catch(fail);
  return Object.defineProperties(inner, {
    writable: { value: entrance.writable },
    result: { value: result },
  }) as HashStream;
}
