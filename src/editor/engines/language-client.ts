// This file is a separate bundle that is loaded on the first request, because it is twice the size of all the other
// code.
import type * as vscode from 'vscode';
import type * as Library from 'vscode-languageclient/node';
import { yieldToEventLoop } from '../../common/pace';
import type { Connect, Connection } from '../../engine/sidecar/connection';

/** Loads the language client one layer at a time, because loading it all at once would block the editor. */
async function loadLibrary(): Promise<typeof Library> {
  await yieldToEventLoop();
  await import('vscode-jsonrpc/node');
  await yieldToEventLoop();
  await import('vscode-languageserver-protocol/node');
  await yieldToEventLoop();
  const library = await import('vscode-languageclient/node');
  await yieldToEventLoop();
  return library;
}

/**
 * Wraps the log so that a trace keeps only the line that names each message, whatever the trace settings are. The
 * content of a message may contain a key.
 */
function withoutContents(log: vscode.LogOutputChannel): vscode.LogOutputChannel {
  const trace = (message: string): void => {
    const heading = /^(?:Sending|Received) \w+ '[^']*'/.exec(message)?.[0];
    if (heading !== undefined) log.trace(heading);
  };
  return Object.create(log, { trace: { value: trace } }) as vscode.LogOutputChannel;
}

export async function connectThroughClient(log: vscode.LogOutputChannel): Promise<Connect> {
  const library = await loadLibrary();
  const { CloseAction, ErrorAction, LanguageClient, RevealOutputChannelOn } = library;
  /**
   * A client that shows no error notifications. The engine, not the client, restarts the sidecar and tells the user
   * what happened.
   */
  class QuietClient extends LanguageClient {
    override error(message: string, data?: unknown): void {
      super.error(message, data, false);
    }
  }

  return async ({ child, descriptors, ended }) => {
    const client = new QuietClient(
      'hashwright',
      'Hashwright',
      () => Promise.resolve({ process: child, detached: false }),
      {
        initializationOptions: descriptors,
        outputChannel: log,
        traceOutputChannel: withoutContents(log),
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
        },
      },
    );
    void ended.then((cause) => {
      log.info(`The sidecar ended: ${cause}`);
    });
    await client.start();
    return { connection: adapt(client, library), capabilities: client.initializeResult?.capabilities.experimental };
  };
}

function adapt(client: Library.LanguageClient, { CancellationTokenSource, ProgressType }: typeof Library): Connection {
  return {
    request(method, params, signal) {
      const source = new CancellationTokenSource();
      const cancel = (): void => source.cancel();
      signal?.addEventListener('abort', cancel);
      return client
        .sendRequest(method, params, source.token)
        .finally(() => signal?.removeEventListener('abort', cancel));
    },
    onProgress(token, handler) {
      const listener = client.onProgress(new ProgressType(), token, handler);
      return () => void listener.dispose();
    },
  };
}
