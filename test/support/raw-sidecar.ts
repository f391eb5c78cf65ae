import { execa } from 'execa';
import { EventEmitter, on } from 'node:events';
import { StreamMessageReader } from 'vscode-jsonrpc/node';
import { SIDECAR } from './product';

/** The sidecar with none of our client in between. */
export function rawSidecar(morePipes = 0) {
  const child = execa(SIDECAR, { stdio: Array(3 + morePipes).fill('pipe'), buffer: false, reject: false });
  const reader = new EventEmitter();
  const messages = on(reader, 'message');
  new StreamMessageReader(child.stdout).listen((message) => reader.emit('message', message));
  const send = (message: object | string) => {
    const body = typeof message === 'string' ? message : JSON.stringify({ jsonrpc: '2.0', ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const next = async () => (await messages.next()).value[0];
  return { child, send, next, ask: (message: object | string) => (send(message), next()) };
}

/** One frame of the sidecar's channel: the stream's number, the length, and the bytes. */
export function channelFrame(stream: number, text: string) {
  const header = Buffer.alloc(8);
  header.writeUInt32LE(stream, 0);
  header.writeUInt32LE(Buffer.byteLength(text), 4);
  return Buffer.concat([header, Buffer.from(text)]);
}
