import { pbkdf2, type IHasher } from 'hash-wasm';
import { messageOf, UsageError } from '../../common/errors';
import { readBytes } from '../../digests/bytes';
import type { Hashed } from '../wire';
import { createHasher, offers } from './hashers';
import type { Call, WorkerRequest, WorkerResponse } from './protocol';

const streams = new Map<number, { hashers: [string, IHasher][]; size: number; promised: number }>();

async function perform(id: number, call: Call): Promise<unknown> {
  if (call.method === 'lacks') return call.algorithms.filter((algorithm) => !offers(algorithm));
  if (call.method === 'pbkdf2') {
    const { algorithm, password, salt, iterations, length } = call.request;
    return pbkdf2({
      hashFunction: createHasher(algorithm, {}),
      password: readBytes(password, 'hex'),
      salt: readBytes(salt, 'hex'),
      iterations,
      hashLength: length,
    });
  }
  if (call.method === 'open') {
    const hashers = await Promise.all(
      call.algorithms.map(async (algorithm): Promise<[string, IHasher]> => [
        algorithm,
        (await createHasher(algorithm, call.parameters)).init(),
      ]),
    );
    for (const [algorithm, hasher] of hashers) if (algorithm === 'git-blob') hasher.update(`blob ${call.length}\0`);
    streams.set(id, { hashers, size: 0, promised: call.length });
    return id;
  }
  const stream = streams.get(call.stream);
  if (!stream) throw new UsageError('The stream is closed');
  streams.delete(call.stream);
  if (call.method === 'finish') {
    const hashers = stream.hashers.filter(([algorithm]) => algorithm !== 'git-blob' || stream.size === stream.promised);
    return {
      size: stream.size,
      digests: Object.fromEntries(hashers.map(([algorithm, hasher]) => [algorithm, hasher.digest()])),
      ...(hashers.length < stream.hashers.length && { noValue: { 'git-blob': 'unknownLength' } }),
    } satisfies Hashed;
  }
  for (const [, hasher] of stream.hashers) hasher.update(call.bytes);
  streams.set(call.stream, { ...stream, size: stream.size + call.bytes.length });
  return undefined;
}

export function answer({ id, call }: WorkerRequest): Promise<WorkerResponse> {
  return perform(id, call).then(
    (result) => ({ id, result }),
    (error: unknown) => ({ id, error: { message: messageOf(error), isUsage: error instanceof UsageError } }),
  );
}
