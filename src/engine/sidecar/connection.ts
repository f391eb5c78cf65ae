import type { CancellationToken, Disposable, ProgressType } from 'vscode-jsonrpc';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import type { SidecarProcess } from './process';

/** What the editor's language client and a plain JSON-RPC connection have in common. */
export interface Connection {
  sendRequest(method: string, params: object, token: CancellationToken): Promise<unknown>;
  onProgress<T>(type: ProgressType<T>, token: number, handler: (value: T) => void): Disposable;
}

export interface Handshake {
  readonly connection: Connection;
  /** The sidecar's experimental capabilities, not yet checked. */
  readonly capabilities: unknown;
}

export type Connect = (process: SidecarProcess) => Promise<Handshake>;

export const connectDirectly: Connect = async ({ child, ended }) => {
  if (!child.stdout || !child.stdin) throw new Error(await ended);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  void ended.then(() => {
    connection.dispose();
  });
  connection.listen();
  const result = await connection.sendRequest<{ capabilities?: { experimental?: unknown } } | null>('initialize', {
    capabilities: {},
  });
  await connection.sendNotification('initialized', {});
  return { connection, capabilities: result?.capabilities?.experimental };
};
