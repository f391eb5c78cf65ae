import type { Readable } from 'node:stream';
import type { SidecarProcess } from './process';

/** What the editor's language client and a plain JSON-RPC connection have in common. */
export interface Connection {
  /** Sends a request. An error response rejects with an error that has its `code` and `data`. */
  request(method: string, params: object, signal?: AbortSignal): Promise<unknown>;
  /** Listens for progress until the returned function is called. */
  onProgress(token: number, handler: (value: unknown) => void): () => void;
}

export interface Handshake {
  readonly connection: Connection;
  /** The sidecar's experimental capabilities, not yet checked. */
  readonly capabilities: unknown;
}

export type Connect = (process: SidecarProcess) => Promise<Handshake>;

interface Message {
  readonly id?: number;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
  readonly params?: { readonly token: number; readonly value: unknown };
}

/** Connects without `vscode-jsonrpc`, which takes as long to load as a small folder takes to hash. */
export const connectDirectly: Connect = async ({ child: { stdin, stdout }, descriptors, ended }) => {
  if (!stdout || !stdin) throw new Error(await ended);
  const waiting = new Map<number | undefined, (answer: Message) => void>();
  const listeners = new Map<number, (value: unknown) => void>();
  let nextId = 0;
  const send = (message: object): void => {
    const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', ...message }));
    stdin.cork();
    stdin.write(`Content-Length: ${body.length}\r\n\r\n`);
    stdin.write(body);
    stdin.uncork();
  };
  readMessages(stdout, (message) => {
    if (message.params) listeners.get(message.params.token)?.(message.params.value);
    else waiting.get(message.id)?.(message);
  });
  const connection: Connection = {
    request: (method, params, signal) =>
      new Promise((resolve, reject) => {
        const id = nextId++;
        const cancel = (): void => send({ method: '$/cancelRequest', params: { id } });
        send({ id, method, params });
        signal?.addEventListener('abort', cancel);
        waiting.set(id, ({ result, error }) => {
          waiting.delete(id);
          signal?.removeEventListener('abort', cancel);
          if (error) reject(Object.assign(new Error(error.message), error));
          else resolve(result);
        });
      }),
    onProgress(token, handler) {
      listeners.set(token, handler);
      return () => listeners.delete(token);
    },
  };
  const result = await connection.request('initialize', { capabilities: {}, initializationOptions: descriptors });
  send({ method: 'initialized', params: {} });
  const { capabilities } = (result ?? {}) as { capabilities?: { experimental?: unknown } };
  return { connection, capabilities: capabilities?.experimental };
};

/**
 * Reads framed messages, and skips anything that is not valid JSON. If a response is lost that way, the session ends
 * when the sidecar exits or stops responding.
 */
function readMessages(input: Readable, onMessage: (message: Message) => void): void {
  let chunks: Buffer[] = [];
  let held = 0;
  let wanted = 0;
  input.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    if ((held += chunk.length) < wanted) return;
    let bytes = chunks.length > 1 ? Buffer.concat(chunks) : chunk;
    for (;;) {
      const start = bytes.indexOf('\r\n\r\n') + 4;
      const length = /Content-Length: (\d+)/i.exec(bytes.toString('latin1', 0, start))?.[1] ?? 0;
      wanted = start < 4 ? bytes.length + 1 : start + Number(length);
      if (bytes.length < wanted) break;
      const message = parsed(bytes.toString('utf8', start, wanted));
      bytes = bytes.subarray(wanted);
      if (message) onMessage(message);
    }
    [chunks, held] = [bytes.length > 0 ? [bytes] : [], bytes.length];
  });
}

function parsed(text: string): Message | undefined {
  try {
    return JSON.parse(text) as Message;
  } catch {
    return undefined;
  }
}
