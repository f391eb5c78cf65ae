// One digest of each file under some folders, by the quickest way that the engine has.
import { itemAt } from '../common/collections';
import type { HashAll, HashedPart } from './batches';
import { withSeparator } from './disk/disk';
import type { Backend } from './engine';
import { expandFolders } from './expand';
import type { Journal } from './journal';
import type { ListOptions } from './options';
import { metered, walkProgress } from './progress';
import type { FileResult } from './results';

export interface UnderOptions extends ListOptions {
  readonly journal?: Journal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** In columns, since there may be millions. */
export interface HashedUnder {
  readonly paths: string[];
  readonly digests: string[];
  /** Those that gave no digest. */
  readonly failures: FileResult[];
  readonly leftOut: string[];
}

type Take = (part: HashedUnder) => Promise<void>;

/** Gives `take` the files in the order of the walk, a part at a time. */
export async function hashUnder(
  backend: Backend,
  roots: readonly string[],
  algorithm: string,
  options: UnderOptions,
  take: Take,
): Promise<void> {
  const { journal, signal } = options;
  if (backend.engine.hashAll && !options.honourGitignore && journal?.isEmpty !== false)
    return inOneWalk(backend, backend.engine.hashAll, roots, algorithm, options, take);

  const { files, skipped, leftOut } = await expandFolders(backend, roots, options);
  const measured = metered(
    backend,
    files.filter(({ path }) => !journal?.mayKnow(path)),
    options.onProgress,
  );
  const results = await (journal?.over(measured) ?? measured).engine.hashFiles(
    files.map(({ path }) => path),
    [algorithm],
    { signal },
  );
  const found: HashedUnder = { paths: [], digests: [], failures: [...skipped], leftOut: [...leftOut] };
  for (const result of results) {
    const digest = result.error ? undefined : result.digests[algorithm];
    if (digest === undefined) found.failures.push(result);
    else found.digests[found.paths.push(result.path) - 1] = digest;
  }
  return take(found);
}

async function inOneWalk(
  backend: Backend,
  hashAll: HashAll,
  roots: readonly string[],
  algorithm: string,
  options: UnderOptions,
  take: Take,
): Promise<void> {
  const { journal, signal, filter, skipGit } = options;
  const { sep } = backend.disk.path;
  const takeWalked = (part: HashedPart): Promise<void> => {
    const found: HashedUnder = { paths: [], digests: [], failures: [], leftOut: part.leftOut };
    const paths = part.names.map((name, index) => {
      const root = itemAt(roots, itemAt(part.roots, index));
      return name === ''
        ? root
        : withSeparator(backend.disk.path, root) + (sep === '/' ? name : name.replaceAll('/', sep));
    });
    const digests = itemAt(part.digests, 0);
    paths.forEach((path, index) => {
      const other = part.others.get(index);
      if (other) found.failures.push(other);
      else found.digests[found.paths.push(path) - 1] = itemAt(digests, index);
    });
    const names = roots.length === 1 ? part.names : paths;
    journal?.note({ folder: itemAt(roots, 0), names, stamps: part.stamps, algorithm, digests });
    return take(found);
  };
  const ended = new AbortController();
  await hashAll(roots, [algorithm], takeWalked, {
    signal,
    filter,
    skipGit,
    withStamps: journal !== undefined,
    onEarly:
      journal &&
      ((files) => {
        for (const file of files) journal.noteFile(file);
      }),
    onProgress: walkProgress(backend, roots, { filter, skipGit, signal: ended.signal }, options.onProgress),
  }).finally(() => ended.abort());
}
