// Restricts which paths the names in a checksum file may refer to.
import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { isNetworkPath, isWithin, type Disk, type PathRules } from '../../engine/disk/disk';
import type { Engine } from '../../engine/engine';
import type { ReadError } from '../../engine/results';

/** Where a checksum file is, and where its files may be searched for. */
export interface ListLocation {
  /** The checksum file's own folder. */
  readonly folder: string;
  /** The checksum file's path. `undefined` if it is read from a pipe. */
  readonly path?: string | undefined;
  /** The topmost parent folder to search. */
  readonly root?: string | undefined;
  /** The folder that the names are relative to, instead of the checksum file's own folder. */
  readonly base?: string | undefined;
  /** If true, no file outside `base` is read. */
  readonly isConfined?: boolean | undefined;
  /** If true, no prefix is stripped from the names, even if none of the files is found. */
  readonly isLiteral?: boolean | undefined;
  /** Used with `isConfined` to check whole folders at once, instead of each file. */
  readonly engine?: Pick<Engine, 'plainFolders'> | undefined;
  readonly signal?: AbortSignal | undefined;
}

export class PathRestrictions {
  private readonly base: string | undefined;
  private readonly knownHosts: (string | undefined)[];
  private realBase: Promise<string> | undefined;
  /**
   * For each folder, whether it is inside the base and contains no links, so that all its files are inside the base
   * too.
   */
  private readonly plainFolders = new Map<string, Promise<boolean>>();

  constructor(
    private readonly disk: Disk,
    private readonly where: ListLocation,
  ) {
    this.base = where.isConfined ? where.base : undefined;
    this.knownHosts = [where.folder, where.base, where.root].map((folder) => hostOf(disk.path, folder ?? ''));
  }

  /** A quick test of text that contains names. If it returns false, `refusalOf` allows all of them. */
  mayRefuse(names: string): boolean {
    return this.base !== undefined || (this.disk.path.sep === '\\' && /[\\/]{2}|\?\?[\\/]/.test(names));
  }

  /** Returns why the path must not be opened, or `undefined` if it may be. */
  async refusalOf(path: string): Promise<ReadError | undefined> {
    const host = this.unknownHostOf(path);
    if (host !== undefined) {
      const message = t(
        'Not read, because the file is on the network computer {0}. To check it, choose a base folder on that computer.',
        host,
      );
      return { code: 'refused', message };
    }
    if (this.base === undefined) return undefined;
    const [isPlain] = path.includes('..') ? [] : await this.allowsAllIn([this.disk.path.dirname(path)]);
    if (isPlain) return undefined;
    if (await this.isInside(this.base, path)) return undefined;
    return { code: 'refused', message: t('Not read, because the file is outside the base folder.') };
  }

  /**
   * Returns, for each folder, whether every file directly in it may be opened. If not, call `refusalOf` for each file.
   */
  allowsAllIn(folders: readonly string[]): Promise<boolean[]> {
    const { base, where } = this;
    const unknown = unique(folders).filter(
      (folder) => !this.plainFolders.has(folder) && this.unknownHostOf(folder) === undefined,
    );
    if (base !== undefined && where.engine && unknown.length > 0) {
      const answers = where.engine.plainFolders(base, unknown, where);
      unknown.forEach((folder, index) =>
        this.plainFolders.set(
          folder,
          answers.then((plain) => plain[index] === true),
        ),
      );
    }
    return Promise.all(folders.map(async (folder) => (await this.plainFolders.get(folder)) ?? false));
  }

  /**
   * Returns the path's network host, unless it is a known one. Windows sends the user's credentials to any server that
   * it accesses.
   */
  private unknownHostOf(path: string): string | undefined {
    const host = hostOf(this.disk.path, path);
    return this.knownHosts.includes(host) ? undefined : host;
  }

  private async isInside(base: string, path: string): Promise<boolean> {
    const realBase = await (this.realBase ??= this.realPathOf(base).then((real) => real ?? base));
    const real = await this.realPathOf(path);
    if (real !== undefined) return isWithin(this.disk.path, realBase, real);
    return [base, realBase].some((folder) => isWithin(this.disk.path, folder, path));
  }

  private async realPathOf(path: string): Promise<string | undefined> {
    return this.disk.realPath?.(path).catch(() => undefined);
  }
}

/**
 * Returns `server` for `\\server\share` and `\\?\UNC\server\share`, and `undefined` for a local path such as
 * `\\?\C:\a`.
 */
function hostOf(rules: PathRules, path: string): string | undefined {
  if (!isNetworkPath(rules, path)) return undefined;
  const rest = path.replace(/^[\\/]+(?:[?.]{1,2}[\\/](?:UNC[\\/])?)?/i, '');
  return /^[a-z]:(?:[\\/]|$)/i.test(rest) ? undefined : rest.split(/[\\/]/, 1).join('').toLowerCase();
}
