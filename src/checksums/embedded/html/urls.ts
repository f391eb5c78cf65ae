// Resolves the URL in a `src` or `href` attribute to a file. The page does not say where the site's root is.
import { t } from '@vscode/l10n';
import { filterAsync, unique } from '../../../common/collections';
import { tryParse } from '../../../common/errors';
import { relativeName, statIfPresent } from '../../../engine/disk/disk';
import { parentsOf, displayFolder } from '../../finding/base';
import type { Skip } from '../../reading/entry';
import { URL_ENCODED } from '../../reading/name-codecs';
import { hasTemplateMarks, templateSkip, remoteSkip } from '../entries';
import type { EmbeddedContext } from '../format';
import { attribute, type Tag } from './tags';

/** The file that a URL refers to. `name` is relative to the page's folder, unless `skip` is set. */
export interface UrlTarget {
  readonly name: string;
  readonly skip?: Skip;
}

type PageLocation = Pick<EmbeddedContext, 'disk' | 'folder' | 'root' | 'base'>;

/**
 * URLs are resolved as if the page were deep inside a site that cannot exist. The number of levels that remain shows
 * how far up a URL goes.
 */
const ORIGIN = 'https://page.invalid';
const STEP = '%00';
const DEPTH = 64;
const PAGE = `${ORIGIN}/${`${STEP}/`.repeat(DEPTH)}`;
const ROOTS = ['', 'public', 'static', 'wwwroot'];

/** Resolves each URL, which is given together with the tag that contains it. */
export async function resolveUrls(
  tags: readonly Tag[],
  addresses: readonly (readonly [Tag, string])[],
  where: PageLocation,
): Promise<UrlTarget[]> {
  const base = tags.find((tag) => tag.name === 'base' && !tag.isInert && tag.attributes.has('href'));
  const paths = addresses.map(([{ from }, address]) =>
    pathOf(address, base && base.from < from ? (attribute(base, 'href') ?? '') : ''),
  );
  const fromRoot = unique(paths.flatMap(({ name, skip }) => (!skip && name.startsWith('/') ? name : [])));
  const rooted = await resolveRootRelative(fromRoot, where);
  return paths.map((path) => rooted.get(path.name) ?? path);
}

/** Converts a URL to a file name. A name that is relative to the site's root starts with a slash. */
function pathOf(address: string, base: string): UrlTarget {
  const unnamed = (reason: string): UrlTarget => ({ name: address, skip: { kind: 'unnamed', reason } });
  if (hasTemplateMarks(address + base) || /^(?:~\/|@)/.test(address)) return { name: address, skip: templateSkip() };
  const url = tryParse((address) => new URL(address, tryParse((base) => new URL(base, PAGE), base) ?? PAGE), address);
  if (url && url.origin !== ORIGIN) return { name: url.href.slice(0, 400), skip: remoteSkip() };
  const parts = url?.pathname.split('/').slice(1) ?? [];
  const depth = parts.findIndex((part) => part !== STEP);
  const names = parts.slice(depth).map((part) => URL_ENCODED.read(part) ?? part);
  if (!names.at(-1) || names.some((name) => /[\\/\0]/.test(name)))
    return unnamed(t('This URL does not refer to a file.'));
  const start = depth === 0 ? '/' : '../'.repeat(DEPTH - depth) || (names[0]?.includes(':') ? './' : '');
  return { name: start + names.filter(Boolean).join('/') };
}

/**
 * Resolves names that are relative to the site's root. A file that is under no candidate root counts as missing if the
 * other files agree on one root. Otherwise it is not checked.
 */
async function resolveRootRelative(names: readonly string[], where: PageLocation): Promise<Map<string, UrlTarget>> {
  const { disk, folder, base } = where;
  const above = [folder, ...parentsOf(disk.path, where)];
  const roots =
    base === undefined ? unique(above.flatMap((parent) => ROOTS.map((own) => disk.path.join(parent, own)))) : [base];
  const holders = new Map<string, string[]>();
  for (const name of names) {
    const holds = async (root: string): Promise<boolean> =>
      (await statIfPresent(disk, disk.path.join(root, name)))?.kind === 'file';
    holders.set(name, await filterAsync(roots, holds));
  }
  const used = base === undefined ? unique([...holders.values()].flat()) : [base];
  return new Map(
    Array.from(holders, ([name, own]): [string, UrlTarget] => {
      const [root, other] = own.length > 0 ? own : used;
      if (root !== undefined && other === undefined)
        return [name, { name: relativeName(disk.path, folder, disk.path.join(root, name)) }];
      const shown = own.map((root) => displayFolder(disk.path, folder, root)).join(', ');
      const skip: Skip =
        own.length > 0
          ? { kind: 'unnamed', reason: t("The website's top folder is not known. It could be: {0}", shown) }
          : {
              kind: 'absent',
              reason: t("The website's top folder is not known, and no folder above the page has this file."),
            };
      return [name, { name, skip }];
    }),
  );
}
