import type { EngineHashStream } from '../engine';
import { piecesOf } from '../hashing';
import type { EngineStreamOptions } from '../options';
import type * as wire from '../wire';
import type { Session } from './session';

type StreamRequest = EngineStreamOptions & { readonly algorithms: readonly string[] };

/**
 * The most streams that use the channel at once. Each holds threads and buffers in the sidecar while it is open. A
 * stream that is sent in messages holds neither.
 */
const MAX_CHANNEL_STREAMS = 16;
const slotsInChannel = new WeakMap<Session, Set<symbol>>();

/** Opens a stream on one session. It stays on that session, because its number means nothing to a restarted sidecar. */
export async function openStream(session: Session, params: StreamRequest): Promise<EngineHashStream> {
  const slots = slotsInChannel.get(session) ?? new Set();
  if (!session.capabilities.hasChannel || slots.size >= MAX_CHANNEL_STREAMS) return inMessages(session, params);
  const slot = Symbol();
  slotsInChannel.set(session, slots.add(slot));
  const leave = (): void => void slots.delete(slot);
  try {
    const stream = await throughChannel(session, params);
    return { ...stream, finish: () => stream.finish().finally(leave) };
  } catch (error) {
    leave();
    throw error;
  }
}

export function writeInMessage(session: Session, handle: wire.StreamHandle, piece: Uint8Array): Promise<string | null> {
  const base64 = Buffer.from(piece.buffer, piece.byteOffset, piece.length).toString('base64');
  return session.request('writeStream', { ...handle, base64 });
}

async function throughChannel(session: Session, params: StreamRequest): Promise<EngineHashStream> {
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

async function inMessages(session: Session, params: StreamRequest): Promise<EngineHashStream> {
  const handle = await session.request<wire.StreamHandle>('openStream', params);
  return {
    async write(bytes) {
      for (const piece of piecesOf(bytes)) await writeInMessage(session, handle, piece);
    },
    finish: () => session.request('finishStream', handle),
  };
}
