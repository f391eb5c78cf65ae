// Reads Git's index (versions 2 to 4 in gitformat-index(5)) of a repository that uses SHA-1.
import { toHex } from '../../digests/bytes';

export interface TrackedFile {
  readonly name: string;
  readonly blobId: string;
  /** The size of the file in the working tree when Git last checked it, modulo 2^32. */
  readonly size: number;
  readonly modifiedSeconds: number;
}

/** The offsets of the fields within an entry. */
const MODIFIED = 8;
const SIZE = 36;
const BLOB_ID = 40;
const FLAGS = 60;
const IS_EXTENDED = 0x4000;

/** Returns the entries of the index. If it is damaged, returns the entries before the damage. */
export function readGitIndex(bytes: Uint8Array): TrackedFile[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const decoder = new TextDecoder();
  if (bytes.length < 12 || decoder.decode(bytes.subarray(0, 4)) !== 'DIRC') return [];
  const version = view.getUint32(4);
  const files: TrackedFile[] = [];
  let previous: number[] = [];
  for (let start = 12; files.length < view.getUint32(8) && start + FLAGS + 4 < bytes.length;) {
    let position = start + FLAGS + (view.getUint16(start + FLAGS) & IS_EXTENDED ? 4 : 2);
    // Version 4 stores how many bytes to remove from the end of the previous name, as a variable-length integer.
    let dropped = version === 4 ? -1 : previous.length;
    for (let hasMore = version === 4; hasMore; position++) {
      const byte = bytes[position] ?? 0;
      dropped = (dropped + 1) * 128 + (byte & 127);
      hasMore = byte > 127;
    }
    const end = bytes.indexOf(0, position);
    if (end < 0) break;
    previous = [...previous.slice(0, Math.max(0, previous.length - dropped)), ...bytes.subarray(position, end)];
    files.push({
      name: decoder.decode(Uint8Array.from(previous)),
      blobId: toHex(bytes.subarray(start + BLOB_ID, start + FLAGS)),
      size: view.getUint32(start + SIZE),
      modifiedSeconds: view.getUint32(start + MODIFIED),
    });
    start = version === 4 ? end + 1 : start + ((end - start + 8) & ~7);
  }
  return files;
}
