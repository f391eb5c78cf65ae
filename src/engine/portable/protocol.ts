import type { Parameters, Pbkdf2Params } from '../wire';

export type Call =
  | { readonly method: 'lacks'; readonly algorithms: readonly string[] }
  | {
      readonly method: 'open';
      readonly algorithms: readonly string[];
      readonly parameters: Parameters;
      readonly length: number;
    }
  | { readonly method: 'write'; readonly stream: number; readonly bytes: Uint8Array }
  | { readonly method: 'finish'; readonly stream: number }
  | { readonly method: 'pbkdf2'; readonly request: Pbkdf2Params };

export interface WorkerRequest {
  readonly id: number;
  readonly call: Call;
}

export interface WorkerResponse {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: { readonly message: string; readonly isUsage: boolean };
}

/** What a browser's worker and Node's have in common. */
export interface WorkerHandle {
  post(request: WorkerRequest): void;
  terminate(): void;
}

export type SpawnWorker = (
  onResponse: (response: WorkerResponse) => void,
  onFailure: (error: Error) => void,
) => Promise<WorkerHandle>;
