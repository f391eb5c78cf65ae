import * as vscode from 'vscode';
import type { WorkerResponse, SpawnWorker } from '../../engine/portable/protocol';

export function webWorker(script: vscode.Uri): SpawnWorker {
  return async (onResponse, onFailure) => {
    // Start the worker from a blob. The extension's files have a different origin from the extension host, and a worker
    // cannot start from another origin.
    const source = new TextDecoder().decode(await vscode.workspace.fs.readFile(script));
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    worker.onmessage = ({ data }: MessageEvent<WorkerResponse>): void => {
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
