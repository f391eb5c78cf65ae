import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { UsageError } from '../../common/errors';
import { readBytes, readSeed } from '../../digests/bytes';
import { labelOf, requireAlgorithm } from '../../digests/catalogue';
import { needsNativeEngine, type ByteEngine, type Hashed, type EngineHashStream, type Parameters } from '../engine';
import { piecesOf } from '../hashing';
import type { CancelOptions, EngineStreamOptions } from '../options';
import type { Pbkdf2Params } from '../wire';
import type { Call, WorkerResponse, SpawnWorker, WorkerHandle } from './protocol';

const MAX_OUTPUT_LENGTH = 1 << 20;

/** Hashes with WebAssembly in a worker, where there is no sidecar. The worker starts on first use. */
export class PortableEngine implements ByteEngine {
  private worker: Promise<WorkerHandle> | undefined;
  private readonly pending = new Map<
    number,
    { resolve: (result: unknown) => void; reject: (error: unknown) => void }
  >();
  private lastId = 0;

  constructor(private readonly spawn: SpawnWorker) {}

  lacks(algorithms: readonly string[]): Promise<string[]> {
    return this.call({ method: 'lacks', algorithms });
  }

  async openStream(
    algorithms: readonly string[],
    { parameters = {}, length = 0 }: EngineStreamOptions = {},
  ): Promise<EngineHashStream> {
    await this.check(algorithms, parameters);
    const stream = await this.call<number>({ method: 'open', algorithms: unique(algorithms), parameters, length });
    return {
      write: async (bytes) => {
        // The bytes are copied, because posting a view would send its whole buffer.
        for (const piece of piecesOf(bytes)) await this.call({ method: 'write', stream, bytes: new Uint8Array(piece) });
      },
      finish: () => this.call<Hashed>({ method: 'finish', stream }),
    };
  }

  async pbkdf2(request: Pbkdf2Params, { signal }: CancelOptions = {}): Promise<string> {
    await this.check([request.algorithm], { hmacKey: request.password });
    checkLength(request.length);
    if (request.iterations < 1) throw new UsageError(t('PBKDF2 needs at least one iteration.'));
    signal?.throwIfAborted();
    // PBKDF2 can be stopped only by ending its worker, so it gets its own.
    const own = new PortableEngine(this.spawn);
    const cancel = (): void => {
      own.stop(signal?.reason);
    };
    signal?.addEventListener('abort', cancel);
    return own.call<string>({ method: 'pbkdf2', request }).finally(() => {
      signal?.removeEventListener('abort', cancel);
      own.dispose();
    });
  }

  dispose(): void {
    this.stop(new Error(t('The portable engine has stopped.')));
  }

  private stop(reason: unknown): void {
    this.worker?.then(
      (worker) => {
        worker.terminate();
      },
      () => undefined,
    );
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
  }

  private async check(algorithms: readonly string[], parameters: Parameters): Promise<void> {
    if (algorithms.length === 0) throw new UsageError(t('No algorithm was specified.'));
    const { hmacKey, blake3Key, blake3Context, outputLength, seed, secret } = parameters;
    for (const { id, label, takes } of algorithms.map(requireAlgorithm)) {
      const isMisfit =
        (hmacKey !== undefined && takes !== 'key') ||
        ((blake3Key ?? blake3Context ?? outputLength) !== undefined && id !== 'blake3');
      if (isMisfit) throw new UsageError(t('{0} cannot be used with this kind of key.', label));
      if (seed !== undefined && !takes.startsWith('seed'))
        throw new UsageError(t('{0} cannot be used with a seed.', label));
      if (seed !== undefined && BigInt(readSeed(seed)) >> 32n && id === 'xxh32')
        throw new UsageError(t('A seed for {0} can have at most 32 bits.', label));
    }
    if (hmacKey !== undefined && (blake3Key ?? outputLength) !== undefined)
      throw new UsageError(t('{0} cannot be used with this kind of key.', 'HMAC'));
    if (blake3Key !== undefined && readBytes(blake3Key, 'hex').length !== 32)
      throw new UsageError(t('A BLAKE3 key must be exactly 32 bytes long, not {0}.', blake3Key.length / 2));
    if (outputLength !== undefined) checkLength(outputLength);
    const lacking = (await this.lacks(algorithms)).map(labelOf);
    if (blake3Context !== undefined) lacking.push(t('BLAKE3 derive-key'));
    if (secret !== undefined) lacking.push(t('XXH3 with a secret'));
    if (lacking.length > 0) throw new Error(needsNativeEngine(lacking.join(', ')));
  }

  private call<T>(call: Call): Promise<T> {
    const id = ++this.lastId;
    this.worker ??= this.spawn(
      (response) => {
        this.receive(response);
      },
      (error) => {
        this.stop(error);
      },
    );
    this.worker.then(
      (worker) => {
        worker.post({ id, call });
      },
      (error: unknown) => {
        this.stop(error);
      },
    );
    return new Promise<unknown>((resolve, reject) => this.pending.set(id, { resolve, reject })) as Promise<T>;
  }

  private receive({ id, result, error }: WorkerResponse): void {
    const caller = this.pending.get(id);
    this.pending.delete(id);
    if (error) caller?.reject(error.isUsage ? new UsageError(error.message) : new Error(error.message));
    else caller?.resolve(result);
  }
}

function checkLength(length: number): void {
  if (!(length >= 1 && length <= MAX_OUTPUT_LENGTH))
    throw new UsageError(t('The output length must be 1 to {0} bytes.', MAX_OUTPUT_LENGTH));
}
