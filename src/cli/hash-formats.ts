import path from 'node:path';
import { escapedName, unwritableName, writeLine, type LineFormat } from '../checksums/writing/write';
import { itemAt } from '../common/collections';
import { UsageError } from '../common/errors';
import { escapeControls } from '../common/text';
import type { Algorithm } from '../digests/catalogue';
import { printDigest, type DigestForm } from '../digests/encodings';
import { fs, toNative } from '../engine/disk/node-files';
import type { Hashed } from '../engine/engine';
import { describeError, describeNoValue, type ReadError } from '../engine/results';
import { reportExcluded } from './exclusion';
import { printToStderr, print, printJson } from './terminal';

export const FORMATS = ['gnu', 'bsd', 'sfv', 'line', 'digest', 'json', 'rclone'] as const;
/** How many excluded names to keep, except for JSON, which keeps all. This is more than are printed. */
const MAX_EXCLUDED_NAMES = 100;

export interface HashedInput {
  /** The name as the user would type it. */
  readonly name: string;
  /**
   * The operand's absolute path, or `undefined` for standard input. If the operand is a folder, `nameInFolder` is the
   * file's path inside it.
   */
  readonly root: string | undefined;
  readonly nameInFolder: string;
  readonly size: number;
  /** The hashes, in the same order as the algorithms. */
  readonly digests: readonly (string | undefined)[];
  readonly noValue?: Hashed['noValue'] | undefined;
  readonly error?: ReadError;
}

interface Style {
  readonly format: (typeof FORMATS)[number];
  readonly form: DigestForm;
  readonly algorithms: readonly Algorithm[];
  readonly isHmac: boolean;
  /** `isBinary` is sha256sum's `-b`, and `isNulTerminated` is its `-z`. */
  readonly isBinary: boolean;
  readonly isNulTerminated: boolean;
}

export interface HashPrinter {
  readonly add: (files: readonly HashedInput[]) => Promise<void>;
  readonly addExcluded: (names: readonly string[]) => void;
  /** Finishes the output. Returns whether every hash was computed for every input. */
  readonly end: () => Promise<boolean>;
}

export function printerFor(style: Style): HashPrinter {
  const { format, form, algorithms } = style;
  if (format === 'sfv' && algorithms.map(({ id }) => id).join() !== 'crc32')
    throw new UsageError('--format sfv can only use crc32');
  const records: object[] = [];
  const leftOut: string[] = [];
  let isComplete = true;
  let leftOutCount = 0;
  const fail = (name: string, reason: string): void => {
    isComplete = false;
    printToStderr(`${name}: ${reason}`);
  };

  const tagged = algorithms.map((algorithm) =>
    style.isHmac ? { ...algorithm, tag: `HMAC-${algorithm.tag}` } : algorithm,
  );

  const addLines = (file: HashedInput, lines: string[]): void => {
    const { name, size, error, noValue } = file;
    if (error) {
      // On Windows, a wildcard pattern that matches nothing fails as an invalid name.
      fail(
        name,
        error.code === 'invalidName' && /[*?]/.test(name) ? 'No file matches this pattern.' : describeError(error),
      );
      if (format === 'json') records.push({ path: name, error });
      return;
    }
    // Write forward slashes, because every other system would read a backslash in a checksum file as part of the name.
    const listed = path.sep === '/' ? name : name.replaceAll(path.sep, '/');
    const digests = algorithms.map((algorithm, index) => {
      const digest = file.digests[index];
      if (digest === undefined) fail(name, `${algorithm.id}: ${describeNoValue(noValue?.[algorithm.id])}`);
      return digest === undefined ? undefined : printDigest(algorithm, digest, form);
    });
    if (format === 'json' || format === 'rclone') {
      const byId = Object.fromEntries(algorithms.map(({ id }, index) => [id, digests[index]]));
      records.push(format === 'json' ? { path: name, size, digests: byId, noValue } : rcloneRecord(file, byId));
    } else if (format === 'line' || format === 'digest') {
      const columns = digests.map((digest) => digest ?? '-').join(' ');
      const [mark, spelled] = name === '-' || style.isNulTerminated ? ['', listed] : escapedName(listed);
      lines.push(format === 'digest' ? columns : `${mark}${columns} ${size} ${spelled}`);
    } else {
      digests.forEach((digest, index) => {
        if (digest === undefined) return;
        const line = lineOf(format, itemAt(tagged, index), digest, listed, style);
        if (line === undefined) fail(name, unwritableName());
        // The writer turns `-` into `./-` so that it is not mistaken for standard input. Here it really is standard
        // input.
        else lines.push(name === '-' ? line.replace('./-', '-') : line);
      });
    }
  };

  return {
    async add(files) {
      const lines: string[] = [];
      for (const file of files) addLines(file, lines);
      // Piped output must be byte-for-byte identical to sha256sum's.
      const end = style.isNulTerminated ? '\0' : '\n';
      if (lines.length > 0) await print((process.stdout.isTTY ? lines.map(escapeControls) : lines).join(end) + end);
    },
    addExcluded(names) {
      leftOutCount += names.length;
      if (format === 'json' || leftOut.length < MAX_EXCLUDED_NAMES) for (const name of names) leftOut.push(name);
    },
    async end() {
      reportExcluded(leftOut, leftOutCount);
      if (format === 'json') await printJson({ files: records, ...(leftOutCount > 0 && { leftOut }) });
      else if (format === 'rclone') await printJson(records);
      else await print('');
      return isComplete;
    },
  };
}

function lineOf(
  format: LineFormat,
  algorithm: Algorithm,
  digest: string,
  name: string,
  { isBinary, isNulTerminated }: Style,
): string | undefined {
  if (format === 'gnu' && isNulTerminated) return `${digest} ${isBinary ? '*' : ' '}${name}`;
  if (format === 'bsd' && isNulTerminated) return `${algorithm.tag} (${name}) = ${digest}`;
  const line = writeLine(format, algorithm, digest, name);
  return format === 'gnu' && isBinary ? line?.replace('  ', ' *') : line;
}

function rcloneRecord({ root, nameInFolder, size }: HashedInput, hashes: Record<string, string | undefined>): object {
  const modified =
    root === undefined
      ? undefined
      : fs.statSync(toNative(path.join(root, nameInFolder)), { throwIfNoEntry: false })?.mtime;
  const name = nameInFolder || path.basename(root ?? '');
  return {
    Path: name,
    Name: name.split('/').at(-1),
    Size: size,
    ModTime: (modified ?? new Date()).toISOString(),
    IsDir: false,
    Hashes: hashes,
  };
}
