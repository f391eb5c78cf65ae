// Pipes and devices. Only one that is named on the command line is ever opened.
import { diskError, type Disk, type DiskError } from '../engine/disk/disk';
import { rethrow } from '../engine/disk/node-errors';
import { fs, toNative } from '../engine/disk/node-files';
import { nodePaths as path } from '../engine/disk/node-paths';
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

/** A descriptor that the user never opened can be one of Node's own pipes, which would never end. */
function isWrittenByUs(operand: string): boolean {
  if (process.platform !== 'linux' || !OWN_DESCRIPTOR.test(operand) || !fs.existsSync(operand)) return false;
  const wanted = fs.statSync(operand);
  if (!wanted.isFIFO()) return false;
  return fs.readdirSync('/proc/self/fd').some((descriptor) => {
    const link = `/proc/self/fd/${descriptor}`;
    const target = fs.statSync(link, { throwIfNoEntry: false });
    // The link's own mode tells how the descriptor was opened.
    return target?.dev === wanted.dev && target.ino === wanted.ino && (fs.lstatSync(link).mode & 0o200) !== 0;
  });
}

/** Node replaces a closed standard input with /dev/null, opened for writing too. `< /dev/null` only reads. */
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
  // Linux cannot open a socket by its name, and that is what many programs give as standard input.
  const isInput = operand === '-' || operand === '/dev/stdin' || operand === '/dev/fd/0';
  try {
    if (isInput && isInputClosed()) throw closedInputError();
    if (!isInput && isWrittenByUs(operand)) throw diskError('notFound', operand);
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
