import { t } from '@vscode/l10n';
import type { Socket } from 'node:net';
import { messageOf, UsageError } from '../../common/errors';
import { sleep } from '../../common/pace';
import { diskError } from '../disk/disk';
import type { CancelOptions } from '../options';
import type { ReadError } from '../results';
import { PROTOCOL_VERSION, type Capabilities } from '../wire';
import type { Connect, Connection } from './connection';
import { NoSidecarError, type SidecarProcess } from './process';

/** The timeout is counted in timer ticks and not by the clock, so that waking from sleep does not look like a hang. */
const TICKS_UNTIL_HUNG = 10;
/** JSON-RPC's standard error codes count down from the first of these. */
const INVALID_REQUEST = -32600;
const INVALID_PARAMS = -32602;

export interface RequestOptions<Progress> extends CancelOptions {
  readonly onProgress?: ((value: Progress) => void) | undefined;
}

/** One run of the sidecar, from its start to its end. */
export class Session {
  isAlive = true;
  /** A sidecar chosen by the `sidecar.path` setting may be older than this client, and lack some capabilities. */
  capabilities: Partial<Capabilities> = {};
  private readonly pending = new Set<(error: Error) => void>();
  private connection?: Connection;
  private watchdog?: NodeJS.Timeout;
  private silentTicks = 0;
  private lastToken = 0;
  private limit: { count: number | undefined; isSet?: Promise<unknown> } = { count: undefined };

  constructor(
    private readonly process: SidecarProcess,
    private readonly tickMs: number,
  ) {
    void this.process.ended.then((cause) => {
      this.end(t('The native engine stopped unexpectedly ({0}). Try again.', cause));
    });
  }

  get pid(): number | undefined {
    return this.process.child.pid;
  }

  async start(connect: Connect): Promise<void> {
    const { connection, capabilities } = await this.whileAlive(connect(this.process));
    this.capabilities = capabilities ?? {};
    const version = this.capabilities.protocolVersion;
    if (version !== PROTOCOL_VERSION) {
      throw new NoSidecarError(
        t('The native engine uses protocol version {0}, but version {1} is needed.', version ?? '?', PROTOCOL_VERSION),
      );
    }
    this.connection = connection;
  }

  async limitThreads(count: number | undefined): Promise<void> {
    if (count !== this.limit.count) this.limit = { count, isSet: this.request('limitThreads', { count }) };
    await this.limit.isSet;
  }

  async request<Result, Progress = never>(
    method: string,
    params: object,
    options: RequestOptions<Progress> = {},
  ): Promise<Result> {
    const { signal, onProgress } = options;
    signal?.throwIfAborted();
    if (!this.connection || !this.isAlive) throw new Error(t('The native engine has stopped.'));
    const progressToken = onProgress && ++this.lastToken;
    // An error in a progress listener fails its own request, and must not stop other responses from being read.
    const faults: unknown[] = [];
    const stopListening =
      onProgress &&
      this.connection.onProgress(this.lastToken, (value) => {
        try {
          if (!signal?.aborted) onProgress(value as Progress);
        } catch (error) {
          faults.push(error);
        }
      });
    try {
      const result = await this.whileAlive(
        this.connection.request(`hashwright/${method}`, { ...params, progressToken }, signal),
      );
      if (faults.length > 0) throw faults[0];
      signal?.throwIfAborted();
      return result as Result;
    } catch (error) {
      signal?.throwIfAborted();
      const { code, data } = error as { code?: unknown; data?: ReadError };
      if (data?.code) throw diskError(data.code, data.message);
      throw code === INVALID_PARAMS ? new UsageError(messageOf(error)) : error;
    } finally {
      stopListening?.();
    }
  }

  /** Sends one frame through the channel. Once it resolves, `bytes` may be used for something else. */
  async send(stream: number, bytes: Uint8Array): Promise<void> {
    const { channel } = this.process;
    if (!channel || !this.isAlive) throw new Error(t('The native engine has stopped.'));
    const header = Buffer.allocUnsafe(8);
    header.writeUInt32LE(stream, 0);
    header.writeUInt32LE(bytes.byteLength, 4);
    await this.whileAlive(
      new Promise<void>((resolve, reject) => {
        channel.cork();
        channel.write(header);
        channel.write(bytes, (error) => (error ? reject(error) : resolve()));
        channel.uncork();
      }),
    );
  }

  /** Fails all pending work with this message. */
  end(message: string): void {
    this.isAlive = false;
    for (const fail of this.pending) fail(new Error(message));
    this.process.child.kill('SIGKILL');
  }

  private async whileAlive<T>(work: Promise<T>): Promise<T> {
    let fail: (error: Error) => void = () => undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.pending.add((fail = reject));
        if (this.pending.size === 1) this.setBusy(true);
        work.then(resolve, async (error: unknown) => {
          // A broken pipe is noticed before the exit that explains it.
          if (!isFromSidecar(error)) await Promise.race([this.process.ended, sleep(500)]).then(() => sleep(0));
          reject(error instanceof Error ? error : new Error(messageOf(error)));
        });
      });
    } finally {
      this.pending.delete(fail);
      if (this.pending.size === 0) this.setBusy(false);
    }
  }

  /** Starts or stops the watchdog. An idle sidecar has no timer, and does not keep the program from exiting. */
  private setBusy(isBusy: boolean): void {
    const { child, channel } = this.process;
    for (const handle of [child, child.stdin, child.stdout, child.stderr, channel] as (
      Partial<Socket> | null | undefined
    )[])
      if (!handle?.destroyed) handle?.[isBusy ? 'ref' : 'unref']?.();
    clearInterval(this.watchdog);
    this.silentTicks = 0;
    if (isBusy)
      this.watchdog = setInterval(() => {
        this.ping();
      }, this.tickMs);
  }

  private ping(): void {
    if (++this.silentTicks > TICKS_UNTIL_HUNG) {
      this.end(t('The native engine stopped responding. Try again.'));
    } else if (this.silentTicks === 1) {
      this.connection?.request('hashwright/ping', {}).then(
        () => (this.silentTicks = 0),
        () => undefined,
      );
    }
  }
}

function isFromSidecar(error: unknown): boolean {
  const { code } = error as { code?: unknown };
  return typeof code === 'number' && code <= INVALID_REQUEST;
}
