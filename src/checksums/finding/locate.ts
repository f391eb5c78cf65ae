import { t } from '@vscode/l10n';
import { groupBy, memoized, unique } from '../../common/collections';
import { joinNotes } from '../../common/text';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import { isWithin, relativeName, type Disk, type PathRules } from '../../engine/disk/disk';

export interface Found {
  readonly path: string;
  /** Says which leniency found it. */
  readonly note: string;
}

/** The name without what saving or pasting may have added. */
export function tidyName(name: string): string {
  return name.replace(INVISIBLE, '').replace(ODD_SPACE, ' ').trim() || name;
}

/** Where a name leads when taken as it stands. */
export function literalPath(rules: PathRules, folder: string, name: string): string {
  const isPlain = rules.sep === '/' && folder.length > 1 && !/^\.{0,2}(?:\/|$)|\/\.{0,2}(?:\/|$)/.test(name);
  return isPlain ? `${folder}/${name}` : rules.resolve(folder, name);
}

/** Looks for files whose names lead nowhere as they stand. It lists each folder once, however many are missing. */
export class Locator {
  private readonly ancestors: string[] = [];
  private readonly listing = memoized(async (folder: string) =>
    groupBy(await this.disk.list(folder).catch(() => []), fold),
  );

  /** Parent folders are searched as far up as `root`. */
  constructor(
    private readonly disk: Disk,
    private readonly folder: string,
    root: string | undefined,
  ) {
    for (
      let current = folder;
      root !== undefined && isWithin(disk.path, root, current) && !isWithin(disk.path, current, root);
    ) {
      this.ancestors.push((current = disk.path.dirname(current)));
    }
  }

  /** More than one result is an ambiguity. */
  async find(name: string, otherNames: readonly string[] = []): Promise<Found[]> {
    for (const other of otherNames) {
      const found = await this.find(other);
      if (found.length > 0) return found;
    }
    const tidy = tidyName(name);
    const slashed = tidy.replaceAll('\\', '/');
    const tidied = tidy === name ? undefined : t('Blanks or invisible characters in the name were ignored.');
    if (/^(?:[a-z]:)?\//i.test(slashed)) {
      const here =
        slashed !== name && this.disk.path.isAbsolute(tidy)
          ? await this.match(this.disk.path.dirname(tidy), this.disk.path.basename(tidy))
          : [];
      if (here.length > 0) return this.describe(here, '', tidied);
      const base = slashed.slice(slashed.lastIndexOf('/') + 1);
      return this.describe(
        await this.match(this.folder, base),
        base,
        t('The path is from another machine, so only its last part was used.'),
      );
    }

    const separators =
      slashed === tidy || this.disk.path.sep === '\\' ? undefined : t('Backslashes were read as separators.');
    const readings = unique([name, tidy, slashed]);
    for (const folders of [[this.folder], this.ancestors]) {
      const parent = folders === this.ancestors ? t('It is under a parent folder.') : undefined;
      for (const reading of readings) {
        const paths = (await Promise.all(folders.map((folder) => this.match(folder, reading)))).flat();
        const note = joinNotes(
          reading === name ? undefined : tidied,
          reading === slashed ? separators : undefined,
          parent,
        );
        if (paths.length > 0) return this.describe(paths, reading, note);
      }
    }
    return [];
  }

  private describe(paths: string[], sought: string, note: string | undefined): Found[] {
    const tail = sought
      .split('/')
      .filter((part) => !/^\.{0,2}$/.test(part))
      .join('/');
    return unique(paths).map((path) => {
      const slashed = path.replaceAll(this.disk.path.sep, '/');
      const spelling = slashed.endsWith(tail)
        ? undefined
        : slashed.normalize().endsWith(tail.normalize())
          ? t('The name is in another Unicode form.')
          : t('The name is in another letter case.');
      return {
        path,
        note: joinNotes(t('Found as {0}.', relativeName(this.disk.path, this.folder, path)), note, spelling) ?? '',
      };
    });
  }

  /** At each step an exact name wins, then another Unicode form, then another case. */
  private async match(base: string, name: string): Promise<string[]> {
    let paths = [base];
    for (const part of name.split(this.disk.path.sep === '/' ? '/' : /[\\/]/)) {
      if (part === '' || part === '.') continue;
      const next: string[] = [];
      for (const folder of paths.slice(0, 16)) {
        const alike = part === '..' ? [part] : ((await this.listing(folder)).get(fold(part)) ?? []);
        const sameLetters = alike.filter((other) => other.normalize() === part.normalize());
        const best = alike.includes(part) ? [part] : sameLetters.length > 0 ? sameLetters : alike;
        next.push(...best.map((other) => this.disk.path.join(folder, other)));
      }
      if (next.length === 0) return [];
      paths = next;
    }
    return paths.filter((path) => path !== base);
  }
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}
