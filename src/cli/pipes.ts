// Reads pipes and devices. They are opened only if they are named on the command line.
import { diskError, type Disk, type DiskError } from '../engine/disk/disk';
import { rethrow } from '../engine/disk/node-errors';
import { fs, toNative } from '../engine/disk/node-files';
import { nodePaths as path } from '../engine/disk/node-paths';
import { PIECE_LENGTH } from '../engine/hashing';

/**
 * Paths of this process's file descriptors. They are always treated as pipes, because in the sidecar they would refer
 * to different files.
 */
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

/**
 * Checks whether the operand is a pipe that this process also writes to. A descriptor that the user never opened may be
 * one of Node's internal pipes, and reading it would never end.
 */
function isWrittenByUs(operand: string): boolean {
  if (process.platform !== 'linux' || !OWN_DESCRIPTOR.test(operand) || !fs.existsSync(operand)) return false;
  const wanted = fs.statSync(operand);
  if (!wanted.isFIFO()) return false;
  return fs.readdirSync('/proc/self/fd').some((descriptor) => {
    const link = `/proc/self/fd/${descriptor}`;
    const target = fs.statSync(link, { throwIfNoEntry: false });
    // The mode of the link itself shows whether the descriptor was opened for writing.
    return target?.dev === wanted.dev && target.ino === wanted.ino && (fs.lstatSync(link).mode & 0o200) !== 0;
  });
}

/**
 * Checks whether standard input is closed. Node replaces a closed standard input with `/dev/null` opened for reading
 * and writing, whereas `< /dev/null` opens it read-only.
 */
export function isInputClosed(): boolean {
  if (process.platform === 'win32') return false;
  try {
    const input = fs.fstatSync(0);
    return input.isCharacterDevice() && input.rdev === fs.statSync('/dev/null').rdev && fs.writeSync(0, '\n') > 0;
  } catch {
    return false;
  }
}

export function closedInputError(): DiskError {
  return diskError('io', 'Standard input is closed.');
}

export async function* readPipe(operand: string): AsyncGenerator<Uint8Array> {
  // Use `process.stdin` for these names. Many programs pass a socket as standard input, and Linux cannot open a socket
  // by path.
  const isInput = operand === '-' || operand === '/dev/stdin' || operand === '/dev/fd/0';
  try {
    if (isInput && isInputClosed()) throw closedInputError();
    if (!isInput && isWrittenByUs(operand)) throw diskError('notFound', operand);
    yield* isInput ? process.stdin : fs.createReadStream(toNative(operand), { highWaterMark: PIECE_LENGTH });
  } catch (error) {
    rethrow(error);
  }
}

/** Wraps `disk` so that each operand that is a pipe can be read once, like a file. */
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
