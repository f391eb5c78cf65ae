import type { FromPanel } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void; setState(state: unknown): void };

const api = acquireVsCodeApi();
// The editor brings a panel back after a reload only if it has stored some state.
api.setState({});

export function send(message: FromPanel): void {
  api.postMessage(message);
}
