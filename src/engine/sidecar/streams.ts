import type { HashStream, StreamOptions } from '../engine';
import { piecesOf } from '../hashing';
import type * as wire from '../wire';
import type { Session } from './session';

type StreamRequest = StreamOptions & { readonly algorithms: readonly string[] };

/** A stream's number means nothing to a restarted sidecar, so the stream keeps to its session. */
export function openStream(session: Session, params: StreamRequest): Promise<HashStream> {
  return session.capabilities.hasChannel ? throughChannel(session, params) : inMessages(session, params);
}

export function writeInMessage(session: Session, handle: wire.StreamHandle, piece: Uint8Array): Promise<string | null> {
  const base64 = Buffer.from(piece.buffer, piece.byteOffset, piece.length).toString('base64');
  return session.request('writeStream', { ...handle, base64 });
}

async function throughChannel(session: Session, params: StreamRequest): Promise<HashStream> {
  const { stream } = await session.request<wire.StreamHandle>('openChannelStream', params);
  let size = 0;
  return {
    async write(bytes) {
      size += bytes.length;
      for (const piece of piecesOf(bytes)) await session.send(stream, piece);
    },
    async finish() {
      await session.send(stream, new Uint8Array());
      return session.request('finishChannelStream', { stream, size } satisfies wire.FinishChannelParams);
    },
  };
}

async function inMessages(session: Session, params: StreamRequest): Promise<HashStream> {
  const handle = await session.request<wire.StreamHandle>('openStream', params);
  return {
    async write(bytes) {
      for (const piece of piecesOf(bytes)) await writeInMessage(session, handle, piece);
    },
    finish: () => session.request('finishStream', handle),
  };
}
