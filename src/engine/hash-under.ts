// One digest of each file under some folders, by the quickest way that the engine has.
import { itemAt } from '../common/collections';
import type { BatchEngine, HashedPart } from './batches';
import type { Backend, FileResult, ListOptions } from './engine';
import { expandFolders } from './expand';
import type { Journal } from './journal';
import { metered, walkProgress } from './progress';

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

export async function hashUnder(
  backend: Backend,
  roots: readonly string[],
  algorithm: string,
  options: UnderOptions,
): Promise<HashedUnder> {
  const { journal, signal } = options;
  if (backend.engine.batches && !options.honourGitignore && journal?.isEmpty !== false)
    return inOneWalk(backend, await backend.engine.batches(), roots, algorithm, options);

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
  return found;
}

async function inOneWalk(
  backend: Backend,
  batches: BatchEngine,
  roots: readonly string[],
  algorithm: string,
  options: UnderOptions,
): Promise<HashedUnder> {
  const { journal, signal, filter, skipGit } = options;
  const { sep } = backend.disk.path;
  const found: HashedUnder = { paths: [], digests: [], failures: [], leftOut: [] };
  const take = (part: HashedPart): Promise<void> => {
    const paths = part.names.map((name, index) => {
      const root = itemAt(roots, itemAt(part.roots, index));
      return name === ''
        ? root
        : (root.endsWith(sep) ? root : root + sep) + (sep === '/' ? name : name.replaceAll('/', sep));
    });
    const digests = itemAt(part.digests, 0);
    paths.forEach((path, index) => {
      const other = part.others.get(index);
      if (other) found.failures.push(other);
      else found.digests[found.paths.push(path) - 1] = itemAt(digests, index);
    });
    for (const path of part.leftOut) found.leftOut.push(path);
    journal?.note(() =>
      paths.flatMap((path, index) =>
        part.others.has(index)
          ? []
          : {
              path,
              size: itemAt(part.sizes, index),
              stamp: itemAt(part.stamps, index),
              digests: { [algorithm]: itemAt(digests, index) },
            },
      ),
    );
    return Promise.resolve();
  };
  const ended = new AbortController();
  await batches
    .hashAll(roots, [algorithm], take, {
      signal,
      filter,
      skipGit,
      withStamps: journal !== undefined,
      onEarly: journal && ((files) => journal.note(() => files)),
      onProgress: walkProgress(backend, roots, { filter, skipGit, signal: ended.signal }, options.onProgress),
    })
    .finally(() => ended.abort());
  return found;
}
