// Excludes files from a walk.
import { t } from '@vscode/l10n';
import { UsageError } from '../common/errors';
import { formatCount } from '../common/text';
import { relativeName, type PathRules } from './disk/disk';
import type { Filter } from './wire';

export type { Filter };

export const IGNORE_FILE = '.hashwrightignore';
const MAX_NAMES_SHOWN = 8;
const MAX_GLOBS = 10_000;

export interface Globs {
  readonly exclude?: readonly string[] | undefined;
  readonly include?: readonly string[] | undefined;
}

/** Makes a filter from globs as people type them. Even a filter with no globs turns on `.hashwrightignore` files. */
export function filterOf({ exclude = [], include = [] }: Globs, { sep }: PathRules): Filter {
  const read = (glob: string): string[] => {
    if (glob.trim() === '') throw new UsageError(t('A file pattern cannot be empty.'));
    return withoutBraces(glob.replaceAll(sep, '/').replace(/^\.\//, '/').replace(/^#/, '\\#'));
  };
  return { exclude: exclude.flatMap(read), include: include.flatMap(read) };
}

/** Converts excluded paths to names relative to `folder`. A folder's name ends in a slash. */
export function namesLeftOut(rules: PathRules, folder: string, paths: readonly string[]): string[] {
  return paths.map(
    (path) => relativeName(rules, folder, path).replace(/\/$/, '') + (path.endsWith(rules.sep) ? '/' : ''),
  );
}

export function describeLeftOut(names: readonly string[], count = names.length): string[] {
  if (count === 0) return [];
  const shown = names.slice(0, MAX_NAMES_SHOWN).join(', ');
  return [
    count > MAX_NAMES_SHOWN
      ? t('Excluded: {0} and {1} more.', shown, formatCount(count - MAX_NAMES_SHOWN))
      : t('Excluded: {0}', shown),
  ];
}

/**
 * Expands braces: `*.{jpg,png}` becomes two globs. Ignore files are not expanded, because they are read as Git reads
 * them.
 */
function withoutBraces(glob: string): string[] {
  const globs = [glob];
  for (let at = 0; at < globs.length;) {
    const [, before, choices, after = ''] = /^(.*?)(?<!\\)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(globs[at] ?? '') ?? [];
    if (before === undefined || choices === undefined) at++;
    else globs.splice(at, 1, ...choices.split(',').map((choice) => before + choice + after));
    if (globs.length > MAX_GLOBS) throw new UsageError(t('The pattern {0} has too many alternatives.', glob));
  }
  return globs;
}
