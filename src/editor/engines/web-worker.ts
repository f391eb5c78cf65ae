import * as vscode from 'vscode';
import type { Response, SpawnWorker } from '../../engine/portable/protocol';

export function webWorker(script: vscode.Uri): SpawnWorker {
  return async (onResponse, onFailure) => {
    // The extension's files come from another origin than its host, and a worker cannot start from there.
    const source = new TextDecoder().decode(await vscode.workspace.fs.readFile(script));
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    worker.onmessage = ({ data }: MessageEvent<Response>): void => {
      onResponse(data);
    };
    worker.onerror = ({ message }): void => {
      onFailure(new Error(message));
    };
    return {
      post: (request) => {
        worker.postMessage(request);
      },
      terminate: () => {
        worker.terminate();
      },
    };
  };
}
