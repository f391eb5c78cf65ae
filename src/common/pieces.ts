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
