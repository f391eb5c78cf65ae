export function lengthOf(pieces: readonly ArrayLike<number>[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

export function joinPieces(pieces: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(lengthOf(pieces));
  let length = 0;
  for (const piece of pieces) {
    bytes.set(piece, length);
    length += piece.length;
  }
  return bytes;
}

/**
 * Reads at least `length` bytes ahead, if the source has that many. The returned `chunks` gives everything from the
 * start, and must be closed.
 */
export async function peek(
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  length: number,
): Promise<{ head: Uint8Array; chunks: AsyncIterable<Uint8Array> & { close(): Promise<unknown> } }> {
  const rest = (async function* () {
    yield* source;
  })();
  const first: Uint8Array[] = [];
  while (lengthOf(first) < length) {
    const next = await rest.next();
    if (next.done) break;
    first.push(next.value);
  }
  const chunks = {
    async *[Symbol.asyncIterator]() {
      yield* first;
      yield* rest;
    },
    close: () => rest.return(),
  };
  return { head: joinPieces(first.map((piece) => piece.subarray(0, length))), chunks };
}
