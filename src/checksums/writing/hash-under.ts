// Hashes each file under some folders, in the quickest way that the engine offers.
import { itemAt } from '../../common/collections';
import type { HashAll, HashedPart } from '../../engine/batches';
import { withSeparator } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { expandFolders } from '../../engine/expand';
import type { Journal } from '../../resume/journal';
import type { ListOptions } from '../../engine/options';
import { withProgressReports, walkProgress } from '../../engine/progress';
import type { HashResult } from '../../engine/results';

export interface HashUnderOptions extends ListOptions {
  readonly journal?: Journal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** Hashed files, in columns because there may be millions. */
export interface HashedUnder {
  readonly paths: string[];
  /** One column for each algorithm, in the order of `paths`. */
  readonly digests: string[][];
  /** The files that could not be hashed with every algorithm. */
  readonly failures: HashResult[];
  readonly leftOut: string[];
}

type Take = (part: HashedUnder) => Promise<void>;

/** Hashes the files, and passes them to `take` in the order of the walk, one part at a time. */
export async function hashUnder(
  backend: Backend,
  roots: readonly string[],
  algorithms: readonly string[],
  options: HashUnderOptions,
  take: Take,
): Promise<void> {
  const { journal, signal } = options;
  if (backend.engine.hashAll && !options.honourGitignore && journal?.isEmpty !== false)
    return inOneWalk(backend, backend.engine.hashAll, roots, algorithms, options, take);

  const { files, skipped, leftOut } = await expandFolders(backend, roots, options);
  const measured = withProgressReports(
    backend,
    files.filter(({ path }) => !journal?.mayKnow(path)),
    options.onProgress,
  );
  const results = await (journal?.wrap(measured) ?? measured).engine.hashFiles(
    files.map(({ path }) => path),
    algorithms,
    { signal },
  );
  const found: HashedUnder = {
    paths: [],
    digests: algorithms.map(() => []),
    failures: [...skipped],
    leftOut: [...leftOut],
  };
  for (const result of results) {
    const digests = algorithms.flatMap((id) => (result.error ? [] : (result.digests[id] ?? [])));
    if (digests.length < algorithms.length) {
      found.failures.push(result);
      continue;
    }
    found.paths.push(result.path);
    digests.forEach((digest, column) => itemAt(found.digests, column).push(digest));
  }
  return take(found);
}

async function inOneWalk(
  backend: Backend,
  hashAll: HashAll,
  roots: readonly string[],
  algorithms: readonly string[],
  options: HashUnderOptions,
  take: Take,
): Promise<void> {
  const { journal, signal, filter, skipGit } = options;
  const { sep } = backend.disk.path;
  const takeWalked = (part: HashedPart): Promise<void> => {
    const paths = part.names.map((name, index) => {
      const root = itemAt(roots, itemAt(part.roots, index));
      return name === ''
        ? root
        : withSeparator(backend.disk.path, root) + (sep === '/' ? name : name.replaceAll('/', sep));
    });
    const names = roots.length === 1 ? part.names : paths;
    algorithms.forEach((algorithm, column) => {
      const digests = itemAt(part.digests, column);
      journal?.record({ folder: itemAt(roots, 0), names, stamps: part.stamps, algorithm, digests });
    });
    const withoutFailures = (column: string[]): string[] =>
      part.others.size === 0 ? column : column.filter((_, index) => !part.others.has(index));
    return take({
      paths: withoutFailures(paths),
      digests: part.digests.map(withoutFailures),
      failures: [...part.others].sort(([a], [b]) => a - b).map(([, failure]) => failure),
      leftOut: part.leftOut,
    });
  };
  const ended = new AbortController();
  await hashAll(roots, algorithms, takeWalked, {
    signal,
    filter,
    skipGit,
    withStamps: journal !== undefined,
    onEarly:
      journal &&
      ((files) => {
        for (const file of files) journal.recordFile(file);
      }),
    onProgress: walkProgress(backend, roots, { filter, skipGit, signal: ended.signal }, options.onProgress),
  }).finally(() => ended.abort());
}
