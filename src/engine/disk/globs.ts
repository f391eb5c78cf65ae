// Globs in `.gitignore`'s syntax, for names that the sidecar does not walk.
import ignore from 'ignore';
import type { Filter } from '../filter';

export function patternsOf(globs: readonly string[]): ignore.Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(globs);
}

/** Returns a test of whether the filter's own globs keep a name. A folder's name ends in a slash. */
export function globTest({ exclude, include }: Filter = { exclude: [], include: [] }): (name: string) => boolean {
  const excluded = exclude.length > 0 ? patternsOf(exclude) : undefined;
  const included = include.length > 0 ? patternsOf(include) : undefined;
  return (name) => !excluded?.ignores(name) && (included?.ignores(name) ?? true);
}
