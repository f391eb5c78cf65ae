import { compareUtf8 } from '../../common/text';
import type { Algorithm } from '../../digests/catalogue';
import { namerFrom } from '../../engine/disk/disk';
import { leadsToOneOf, SameFiles } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import { withoutWalkedLinks } from '../../engine/folder-links';
import { hashUnder, type HashedUnder, type UnderOptions } from '../../engine/hash-under';
import { isScratchFile } from '../../engine/journal';
import { describeError, describeNoValue } from '../../engine/results';
import { signaturesBeside, subjectOfSignature } from '../../signatures/beside';
import { peersOf } from '../finding/peers';
import { subjectOfFileName } from '../reading/file-name';
import { extensionFor, formatFor, unwritableName, writeLine, type LineFormat } from './write';

export interface CreateOptions extends Omit<UnderOptions, 'skipGit'> {
  /** Files and folders. */
  readonly paths: readonly string[];
  readonly algorithm: Algorithm;
  readonly format: LineFormat;
  /** Left out, each file gets a checksum file of its own beside it. */
  readonly output?: string | undefined;
  /** The list goes elsewhere, so a file at `output` is one like any other. */
  readonly isDetached?: boolean | undefined;
}

export interface Omission {
  readonly path: string;
  /** Set if the path does not tell it. */
  readonly name?: string;
  readonly reason: string;
}

interface Output {
  readonly path: string;
  readonly pieces: readonly string[];
}

export interface Creation {
  /** Nothing has been written yet. */
  readonly outputs: readonly Output[];
  readonly files: number;
  readonly omissions: readonly Omission[];
  /** By the filter, for being Git's, or for being another checksum file of the folder. */
  readonly leftOut: readonly string[];
  /** How many of the listed files an earlier run had read. */
  readonly resumed: number;
}

export async function planChecksumFiles(backend: Backend, options: CreateOptions): Promise<Creation> {
  const { algorithm, output, journal, paths: roots } = options;
  const rules = backend.disk.path;
  const extension = `.${extensionFor(algorithm)}`;
  const format = formatFor(options.format, algorithm, output === undefined ? extension : rules.basename(output));
  const nameOf =
    output === undefined ? (path: string) => rules.basename(path) : namerFrom(rules, rules.dirname(output));
  // One walk is in order already, but for Windows' separator, and meets no file twice.
  const isInOrder = roots.length === 1 && rules.sep === '/';
  const peers = output === undefined || options.isDetached ? [] : await peersOf(backend.disk, output);
  // A file that the user named is listed all the same.
  const peerFiles = peers.flatMap(({ files }) => files).filter((path) => !roots.includes(path));
  const ownAmong = await ownFilesFinder(backend, options, peerFiles);
  const [outputs, pieces] = [[] as Output[], [] as string[]];
  const [omissions, leftOut] = [[] as Omission[], [] as string[]];
  let [files, resumed] = [0, 0];

  const add = async ({ paths, digests, failures, leftOut: sieved }: HashedUnder): Promise<void> => {
    const own = await ownAmong([...paths, ...failures.map(({ path }) => path)], digests);
    for (const path of [...sieved, ...peerFiles.filter((path) => own.has(path))]) leftOut.push(path);
    const walked = { roots, leftOut, paths: options.honourGitignore ? paths : undefined };
    for (const file of await withoutWalkedLinks(
      backend.disk,
      failures.filter(({ path }) => !own.has(path)),
      walked,
    ))
      omissions.push({
        path: file.path,
        reason: file.error ? describeError(file.error) : describeNoValue(file.noValue?.[algorithm.id]),
      });
    let written: { path: string; name: string; line: string }[] = [];
    paths.forEach((path, index) => {
      if (own.size > 0 && own.has(path)) return;
      const name = nameOf(path);
      const line = writeLine(format, algorithm, digests[index] ?? '', name);
      if (line === undefined) omissions.push({ path, reason: unwritableName() });
      else written.push({ path, name, line: `${line}\n` });
    });
    if (!isInOrder)
      written = [...new Map(written.map((file) => [file.path, file])).values()].sort((a, b) =>
        compareUtf8(a.name, b.name),
      );
    files += written.length;
    if (journal?.resumed.size) resumed += written.filter(({ path }) => journal.resumed.has(path)).length;
    if (output === undefined)
      for (const { path, line } of written) outputs.push({ path: path + extension, pieces: [line] });
    else pieces.push(...inPieces(written.map(({ line }) => line)));
  };

  // Lines that are made while the walk goes on cost no time at its end.
  const waiting: HashedUnder[] = [];
  await hashUnder(backend, roots, algorithm.id, { ...options, skipGit: true }, async (part) => {
    if (isInOrder && output !== undefined) await add(part);
    else waiting.push(part);
  });
  await add({
    paths: waiting.flatMap(({ paths }) => paths),
    digests: waiting.flatMap(({ digests }) => digests),
    failures: waiting.flatMap(({ failures }) => failures),
    leftOut: waiting.flatMap(({ leftOut }) => leftOut),
  });
  if (output !== undefined && files > 0) outputs.push({ path: output, pieces });
  return { outputs, files, omissions, leftOut, resumed };
}

/** Finds the checksum files that are being replaced, their signatures and `peers`, links to the checksum files, and our scratch files. */
async function ownFilesFinder(
  { disk, engine }: Backend,
  { output, isDetached, algorithm }: CreateOptions,
  peers: readonly string[],
): Promise<(paths: readonly string[], digests: readonly string[]) => Promise<Set<string>>> {
  const sameFiles = new SameFiles(disk);
  const targets =
    output === undefined || isDetached
      ? []
      : [output, ...(await signaturesBeside(disk, output)).map(({ path }) => path), ...peers];
  // A link to a checksum file has its hash, so only the few files with such a hash need a closer look.
  const lists = targets.filter((path) => path === output || subjectOfSignature(path) === undefined);
  const hashed = lists.length > 0 ? await engine.hashFiles(lists, [algorithm.id]) : [];
  const targetDigests = new Set(hashed.flatMap((file) => (file.error ? [] : (file.digests[algorithm.id] ?? []))));
  const isTarget = await leadsToOneOf(disk, lists);
  return async (paths, digests) => {
    const own = new Set(paths.filter(isScratchFile));
    const alike = targetDigests.size === 0 ? [] : paths.filter((_, index) => targetDigests.has(digests[index] ?? ''));
    for (const path of alike) if (await isTarget(path)) own.add(path);
    if (output === undefined) {
      const all = new Set(paths);
      for (const path of paths)
        if (subjectOfFileName(disk.path.basename(path)) !== undefined && all.has(path.slice(0, path.lastIndexOf('.'))))
          own.add(path);
    }
    for (const target of targets) {
      // Most paths are told apart by their last letters.
      const ending = /[ -~]{0,3}$/.exec(target)?.[0].toLowerCase() ?? '';
      for (const path of paths.filter((path) => path.slice(path.length - ending.length).toLowerCase() === ending))
        if (await sameFiles.isSame(path, target)) own.add(path);
    }
    return own;
  };
}

/** Joins lines into pieces, since each piece costs a system call. */
export function* inPieces(lines: readonly string[]): Generator<string> {
  for (let start = 0; start < lines.length; start += 4096) yield lines.slice(start, start + 4096).join('');
}
