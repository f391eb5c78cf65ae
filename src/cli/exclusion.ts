import path from 'node:path';
import { withSeparator } from '../engine/disk/disk';
import { describeLeftOut, filterOf, namesLeftOut, type Filter, type Globs } from '../engine/filter';
import { describeError, type FailedFile } from '../engine/results';
import { printToStderr } from './terminal';

export const FILTER_FLAGS = {
  exclude: { value: 'GLOB', repeats: true, help: 'exclude files that match this pattern (.gitignore syntax)' },
  include: { value: 'GLOB', repeats: true, help: 'include only files that match this pattern' },
} as const;

export const GITIGNORE_FLAG = { gitignore: { help: 'also exclude what .gitignore files exclude' } } as const;

export function filterFrom(flags: Globs): Filter {
  return filterOf(flags, path);
}

export function reportExcluded(names: readonly string[], count?: number): void {
  for (const line of describeLeftOut(names, count)) printToStderr(line);
}

export function reportSkipped(skipped: readonly FailedFile[]): void {
  for (const { path, error } of skipped) printToStderr(`skipped ${path}: ${describeError(error)}`);
}

/** Finds the `--exclude` patterns that excluded nothing, which is usually a typing mistake. */
export class ExcludeTracker {
  private constructor(private readonly unused: Map<string, (name: string) => boolean>) {}

  static async for({ exclude = [] }: Globs): Promise<ExcludeTracker> {
    const unused = new Map<string, (name: string) => boolean>();
    // A pattern that starts with `!` includes files again, so it is not expected to exclude any.
    for (const glob of exclude.filter((glob) => !glob.startsWith('!'))) {
      // Most commands have no pattern, so the library is not loaded at start-up.
      const { patternsOf } = await import('../engine/disk/globs');
      const patterns = patternsOf(filterFrom({ exclude: [glob] }).exclude);
      unused.set(glob, (name) => name !== '' && patterns.ignores(name));
    }
    return new ExcludeTracker(unused);
  }

  /** Records excluded names, which are relative to the folder that the patterns apply to. */
  add(names: readonly string[]): void {
    for (const [glob, matches] of this.unused) if (names.some(matches)) this.unused.delete(glob);
  }

  /** Records the absolute paths that were excluded from a walk over `roots`. */
  addPaths(roots: readonly string[], paths: readonly string[]): void {
    if (this.unused.size === 0 || paths.length === 0) return;
    for (const root of roots) {
      const prefix = withSeparator(path, root);
      const inside = paths.filter((file) => file.startsWith(prefix));
      this.add(namesLeftOut(path, root, inside));
    }
  }

  warn(): void {
    for (const glob of this.unused.keys()) printToStderr(`warning: --exclude '${glob}' did not exclude any file.`);
  }
}

export async function warnOfUnusedExcludes(flags: Globs, leftOut: readonly string[]): Promise<void> {
  const tracker = await ExcludeTracker.for(flags);
  tracker.add(leftOut);
  tracker.warn();
}
