import type { FromPanel } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void; setState(state: unknown): void };

const api = acquireVsCodeApi();
// The editor restores a panel after a reload only if the panel has saved some state.
api.setState({});

export function send(message: FromPanel): void {
  api.postMessage(message);
}
