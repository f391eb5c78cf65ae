import { filterInTurn } from '../../common/collections';
import { compareUtf8 } from '../../common/text';
import type { Algorithm } from '../../digests/catalogue';
import { relativeName } from '../../engine/disk/disk';
import { SameFiles } from '../../engine/disk/same-file';
import { describeError, describeNoValue, type Backend, type Cancellable } from '../../engine/engine';
import { expandFolders } from '../../engine/expand';
import { byteProgress } from '../../engine/progress';
import { subjectOfFileName } from '../reading/file-name';
import { extensionFor, formatFor, unwritableName, writeLine, type LineFormat } from './write';

export interface CreateOptions extends Cancellable {
  /** Files and folders. */
  readonly paths: readonly string[];
  readonly algorithm: Algorithm;
  readonly format: LineFormat;
  /** Left out, each file gets a checksum file of its own beside it. */
  readonly output?: string | undefined;
  readonly honourGitignore?: boolean | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface Omission {
  readonly path: string;
  readonly reason: string;
}

export interface Creation {
  /** Nothing has been written yet. */
  readonly outputs: readonly { readonly path: string; readonly lines: readonly string[] }[];
  readonly omissions: readonly Omission[];
}

export async function planChecksumFiles(backend: Backend, options: CreateOptions): Promise<Creation> {
  const { algorithm, output, signal, honourGitignore } = options;
  const rules = backend.disk.path;
  const extension = `.${extensionFor(algorithm)}`;
  const listing = await expandFolders(backend, options.paths, { signal, skipGit: true, honourGitignore });
  const byPath = new Map(listing.files.map((file) => [file.path, file]));
  const sameFiles = new SameFiles(backend.disk);
  const isOwn = async (path: string): Promise<boolean> =>
    output === undefined
      ? subjectOfFileName(rules.basename(path)) !== undefined && byPath.has(path.slice(0, path.lastIndexOf('.')))
      : sameFiles.isSame(path, output);
  const files = await filterInTurn(byPath.values(), async ({ path }) => !(await isOwn(path)));
  const results = await backend.engine.hashFiles(
    files.map(({ path }) => path),
    [algorithm.id],
    { signal, ...byteProgress(files, options.onProgress) },
  );

  const format = formatFor(options.format, algorithm, output === undefined ? extension : rules.basename(output));
  const omissions = listing.skipped.map(({ path, error }) => ({ path, reason: describeError(error) }));
  const written: { path: string; name: string; line: string }[] = [];
  for (const result of results) {
    const { path } = result;
    const name = relativeName(rules, rules.dirname(output ?? path), path);
    const digest = result.error ? undefined : result.digests[algorithm.id];
    const line = digest === undefined ? undefined : writeLine(format, algorithm, digest, name);
    if (line !== undefined) written.push({ path, name, line: `${line}\n` });
    else if (result.error) omissions.push({ path, reason: describeError(result.error) });
    else
      omissions.push({
        path,
        reason: digest === undefined ? describeNoValue(result.noValue?.[algorithm.id]) : unwritableName(),
      });
  }
  if (output === undefined)
    return { outputs: written.map(({ path, line }) => ({ path: path + extension, lines: [line] })), omissions };
  written.sort((a, b) => compareUtf8(a.name, b.name));
  return { outputs: written.length > 0 ? [{ path: output, lines: written.map(({ line }) => line) }] : [], omissions };
}

/** Joins lines into pieces, since each piece costs a system call. */
export function* inPieces(lines: readonly string[]): Generator<string> {
  for (let start = 0; start < lines.length; start += 4096) yield lines.slice(start, start + 4096).join('');
}
