import { statSync } from 'node:fs';
import { escapedName, unwritableName, writeLine } from '../checksums/writing/write';
import { UsageError } from '../common/errors';
import { visible } from '../common/text';
import type { Algorithm } from '../digests/catalogue';
import { printDigest, type DigestForm } from '../digests/encodings';
import { describeError, describeNoValue, type FileResult, type HashedFile } from '../engine/engine';
import { complain, print, printJson } from './terminal';

export const FORMATS = ['gnu', 'bsd', 'sfv', 'line', 'digest', 'json', 'rclone'] as const;

export interface Named {
  /** As the user would type it. */
  readonly name: string;
  readonly nameInFolder: string;
  readonly result: FileResult;
}

interface Style {
  readonly format: (typeof FORMATS)[number];
  readonly form: DigestForm;
  readonly algorithms: readonly Algorithm[];
  readonly isHmac: boolean;
}

export interface Printer {
  readonly add: (files: readonly Named[]) => void;
  /** Returns whether every input gave every digest. */
  readonly end: () => Promise<boolean>;
}

export function printerFor(style: Style): Printer {
  const { format, form, algorithms } = style;
  if (format === 'sfv' && algorithms.map(({ id }) => id).join() !== 'crc32')
    throw new UsageError('--format sfv holds crc32 only');
  const records: object[] = [];
  let isWhole = true;
  const fail = (name: string, reason: string): void => {
    isWhole = false;
    complain(`${name}: ${reason}`);
  };

  const linesFor = (file: Named): string[] => {
    const { name, result } = file;
    if (result.error) {
      fail(name, describeError(result.error));
      if (format === 'json') records.push({ path: name, error: result.error });
      return [];
    }
    const digests = new Map<Algorithm, string>();
    for (const algorithm of algorithms) {
      const digest = result.digests[algorithm.id];
      if (digest === undefined) fail(name, `${algorithm.id}: ${describeNoValue(result.noValue?.[algorithm.id])}`);
      else digests.set(algorithm, printDigest(algorithm, digest, form));
    }
    if (format === 'json' || format === 'rclone') {
      const byId = Object.fromEntries([...digests].map(([{ id }, digest]) => [id, digest]));
      records.push(format === 'json' ? { ...result, path: name, digests: byId } : rcloneRecord(file, result, byId));
      return [];
    }
    if (format === 'line' || format === 'digest') {
      const columns = algorithms.map((algorithm) => digests.get(algorithm) ?? '-').join(' ');
      const [mark, spelled] = name === '-' ? ['', name] : escapedName(name);
      return [format === 'digest' ? columns : `${mark}${columns} ${result.size} ${spelled}`];
    }
    return [...digests].flatMap(([algorithm, digest]) => {
      const tagged = style.isHmac ? { ...algorithm, tag: `HMAC-${algorithm.tag}` } : algorithm;
      const line = writeLine(format, tagged, digest, name);
      if (line === undefined) fail(name, unwritableName());
      // The writer guards a file named `-` from being taken for standard input, which this is.
      return line === undefined ? [] : name === '-' ? line.replace('./-', '-') : line;
    });
  };

  return {
    add(files) {
      const lines = files.flatMap(linesFor);
      // Piped output must stay byte for byte what sha256sum writes.
      if (lines.length > 0) void print(`${(process.stdout.isTTY ? lines.map(visible) : lines).join('\n')}\n`);
    },
    async end() {
      await (format === 'json' ? printJson({ files: records }) : format === 'rclone' ? printJson(records) : print(''));
      return isWhole;
    },
  };
}

function rcloneRecord({ nameInFolder }: Named, { path, size }: HashedFile, hashes: Record<string, string>): object {
  const modified = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false })?.mtime;
  return {
    Path: nameInFolder,
    Name: nameInFolder.split('/').at(-1),
    Size: size,
    ModTime: (modified ?? new Date()).toISOString(),
    IsDir: false,
    Hashes: hashes,
  };
}
