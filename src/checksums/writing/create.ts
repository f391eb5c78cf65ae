// Hashes files, and makes the content of new checksum files for them.
import { itemAt, unique } from '../../common/collections';
import { compareUtf8 } from '../../common/text';
import type { Algorithm } from '../../digests/catalogue';
import { namerFrom } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { withoutWalkedLinks } from '../../engine/folder-links';
import { hashUnder, type HashedUnder, type HashUnderOptions } from './hash-under';
import { describeError, describeNoValue, type HashResult } from '../../engine/results';
import { peersOf } from '../finding/peers';
import { ownFilesFinder } from './own-files';
import { extensionFor, formatFor, unwritableName, writeLine, type LineFormat } from './write';

export interface ChecksumFilePlanOptions extends Omit<HashUnderOptions, 'skipGit'> {
  /** The files and folders to hash. */
  readonly paths: readonly string[];
  /** The algorithms to use. Each file is read once, however many there are. */
  readonly algorithms: readonly Algorithm[];
  readonly format: LineFormat;
  /**
   * The path of the checksum file for each algorithm. All are in one folder, and algorithms may share a file. If this
   * is `undefined`, each file gets a checksum file of its own for each algorithm, such as `a.zip.sha256`.
   */
  readonly outputs?: readonly string[] | undefined;
  /** True if the lines will be printed and not saved. An existing file at an output's path is then listed like any other. */
  readonly isPrinted?: boolean | undefined;
}

/** A file that could not be listed. */
export interface OmittedFile {
  readonly path: string;
  /** The name to show, if it differs from the path. */
  readonly name?: string;
  readonly reason: string;
}

export interface PlannedFile {
  readonly path: string;
  readonly pieces: readonly string[];
}

export interface ChecksumFilePlan {
  /** The checksum files to write. Planning writes none of them. */
  readonly outputs: readonly PlannedFile[];
  readonly files: number;
  readonly omissions: readonly OmittedFile[];
  /** The paths that the filter excluded, Git's own files, and the folder's other checksum files. */
  readonly leftOut: readonly string[];
  /** How many of the listed files had already been hashed by an earlier, interrupted run. */
  readonly resumed: number;
}

interface ListedFile {
  readonly path: string;
  readonly name: string;
  /** One line for each algorithm. */
  readonly lines: readonly string[];
}

export async function planChecksumFiles(backend: Backend, options: ChecksumFilePlanOptions): Promise<ChecksumFilePlan> {
  const { algorithms, outputs, journal, paths: roots } = options;
  const rules = backend.disk.path;
  const extensions = algorithms.map((algorithm) => `.${extensionFor(algorithm)}`);
  const formats = algorithms.map((algorithm, column) =>
    formatFor(options.format, algorithm, rules.basename(itemAt(outputs ?? extensions, column))),
  );
  const nameOf = outputs ? namerFrom(rules, rules.dirname(itemAt(outputs, 0))) : (path: string) => rules.basename(path);
  // The walk of a single root is already sorted (except with Windows' separator), and never finds a file twice.
  const isInOrder = roots.length === 1 && rules.sep === '/';
  const replaced = outputs && !options.isPrinted ? unique(outputs) : [];
  const peerFiles = await otherChecksumFiles(backend, replaced, roots);
  const findOwnFiles = await ownFilesFinder(backend, itemAt(algorithms, 0), replaced, peerFiles, !outputs);

  const contents = new Map<string, string[]>(outputs?.map((output) => [output, []]));
  const omissions: OmittedFile[] = [];
  const leftOut: string[] = [];
  let files = 0;
  let resumed = 0;

  const addLines = (listed: readonly ListedFile[]): void => {
    if (!outputs) {
      for (const { path, lines } of listed)
        lines.forEach((line, column) => contents.set(path + itemAt(extensions, column), [line]));
      return;
    }
    for (const [output, pieces] of contents) {
      const columns = [...outputs.keys()].filter((column) => outputs[column] === output);
      const texts = listed.map(({ lines }) => columns.reduce((text, column) => text + itemAt(lines, column), ''));
      pieces.push(...joinIntoPieces(texts));
    }
  };

  const add = async ({ paths, digests, failures, leftOut: excluded }: HashedUnder): Promise<void> => {
    const own = await findOwnFiles([...paths, ...failures.map(({ path }) => path)], itemAt(digests, 0));
    for (const path of [...excluded, ...peerFiles.filter((path) => own.has(path))]) leftOut.push(path);
    const walked = { roots, leftOut, paths: options.honourGitignore ? paths : undefined };
    const failed = failures.filter(({ path }) => !own.has(path));
    for (const file of await withoutWalkedLinks(backend.disk, failed, walked))
      omissions.push({ path: file.path, reason: describeFailure(file) });

    let listed: ListedFile[] = [];
    paths.forEach((path, index) => {
      if (own.size > 0 && own.has(path)) return;
      const name = nameOf(path);
      const lines: string[] = [];
      algorithms.forEach((algorithm, column) => {
        const line = writeLine(itemAt(formats, column), algorithm, itemAt(itemAt(digests, column), index), name);
        if (line !== undefined) lines.push(`${line}\n`);
      });
      if (lines.length === algorithms.length) listed.push({ path, name, lines });
      else omissions.push({ path, reason: unwritableName() });
    });
    if (!isInOrder)
      listed = [...new Map(listed.map((file) => [file.path, file])).values()].sort((a, b) =>
        compareUtf8(a.name, b.name),
      );
    files += listed.length;
    if (journal?.resumed.size) resumed += listed.filter(({ path }) => journal.resumed.has(path)).length;
    addLines(listed);
  };

  // If the files arrive in order, their lines are built during the walk, so that no work is left for the end.
  const waiting: HashedUnder[] = [];
  const ids = algorithms.map(({ id }) => id);
  await hashUnder(backend, roots, ids, { ...options, skipGit: true }, async (part) => {
    if (isInOrder && outputs) await add(part);
    else waiting.push(part);
  });
  await add({
    paths: waiting.flatMap(({ paths }) => paths),
    digests: ids.map((_, column) => waiting.flatMap(({ digests }) => itemAt(digests, column))),
    failures: waiting.flatMap(({ failures }) => failures),
    leftOut: waiting.flatMap(({ leftOut }) => leftOut),
  });
  const planned = files > 0 ? Array.from(contents, ([path, pieces]) => ({ path, pieces })) : [];
  return { outputs: planned, files, omissions, leftOut, resumed };
}

/** Returns the folder's other checksum files and their signatures, except those that the user named. */
async function otherChecksumFiles(
  { disk }: Backend,
  outputs: readonly string[],
  named: readonly string[],
): Promise<string[]> {
  const files: string[] = [];
  for (const output of outputs) for (const peer of await peersOf(disk, output)) files.push(...peer.files);
  return unique(files).filter((path) => !named.includes(path) && !outputs.includes(path));
}

function describeFailure(file: HashResult): string {
  return file.error ? describeError(file.error) : describeNoValue(Object.values(file.noValue ?? {})[0]);
}

/** Joins lines into larger pieces, because writing each piece costs a system call. */
export function* joinIntoPieces(lines: readonly string[]): Generator<string> {
  for (let start = 0; start < lines.length; start += 4096) yield lines.slice(start, start + 4096).join('');
}
