// Pipes and devices. Only one that is named on the command line is ever opened.
import path from 'node:path';
import type { Disk } from '../engine/disk/disk';
import { rethrow } from '../engine/disk/node-errors';
import { fs, toNative } from '../engine/disk/node-files';
import { PIECE_LENGTH } from '../engine/hashing';

/** These mean another file to the sidecar than to us, whatever they lead to. */
const OWN_DESCRIPTOR = /^\/dev\/(?:stdin$|fd\/\d+$)|^\/proc\/self\/fd\/\d+$/;
const WINDOWS_PIPE = /^[\\/]{2}[.?][\\/]pipe[\\/]/i;

export function isPipe(operand: string): boolean {
  if (operand === '-' || OWN_DESCRIPTOR.test(operand)) return true;
  if (process.platform === 'win32') return WINDOWS_PIPE.test(operand);
  try {
    const stats = fs.statSync(toNative(operand));
    return stats.isFIFO() || stats.isCharacterDevice() || stats.isBlockDevice();
  } catch {
    return false;
  }
}

export async function* readPipe(operand: string): AsyncGenerator<Uint8Array> {
  // Linux cannot open a socket by its name, and that is what many programs give as standard input.
  const isInput = operand === '-' || operand === '/dev/stdin' || operand === '/dev/fd/0';
  try {
    yield* isInput ? process.stdin : fs.createReadStream(toNative(operand), { highWaterMark: PIECE_LENGTH });
  } catch (error) {
    rethrow(error);
  }
}

/** A disk on which those of these operands that are pipes can each be read once. */
export function withPipes(disk: Disk, operands: readonly (string | undefined)[]): Disk {
  const pipes = new Map(
    operands.flatMap((name) => (name !== undefined && isPipe(name) ? [[path.resolve(name), name]] : [])),
  );
  if (pipes.size === 0) return disk;
  return {
    ...disk,
    stat: (file) =>
      pipes.has(file) ? Promise.resolve({ kind: 'file', size: 0, stamp: '', isSettled: false }) : disk.stat(file),
    read: (file, start) => (pipes.has(file) ? readPipe(pipes.get(file) ?? file) : disk.read(file, start)),
  };
}
