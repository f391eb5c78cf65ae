import { execa } from 'execa';
import assert from 'node:assert/strict';
import { StreamMessageReader } from 'vscode-jsonrpc/node';
import { eventually } from './files';
import { SIDECAR } from './product';

/** The sidecar with none of our client in between. */
export function rawSidecar(morePipes = 0) {
  const child = execa(SIDECAR, { stdio: Array(3 + morePipes).fill('pipe'), buffer: false, reject: false });
  const inbox = [];
  new StreamMessageReader(child.stdout).listen((message) => inbox.push(message));
  const send = (message: object | string) => {
    const body = typeof message === 'string' ? message : JSON.stringify({ jsonrpc: '2.0', ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const next = () => eventually(() => inbox.shift() ?? assert.fail('no message'));
  return { child, inbox, send, next, ask: (message: object | string) => (send(message), next()) };
}
