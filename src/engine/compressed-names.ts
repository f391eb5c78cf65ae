// The names of the compressed files and archives whose content the engine can read.
import { t } from '@vscode/l10n';

const ENDINGS = ['gz', 'xz', 'bz2', 'zst'];
const TAR_ENDINGS = ['tgz', 'txz', 'tbz2', 'tbz', 'tzst'];
const ENDING = new RegExp(String.raw`(?<=[^\\/])\.(?:${ENDINGS.join('|')})$`, 'i');
const TAR_ENDING = new RegExp(String.raw`(?<=[^\\/])\.(?:${TAR_ENDINGS.join('|')})$`, 'i');

/**
 * Returns the name of a compressed file's content: `x.img` for `x.img.gz`, and `x.tar` for `x.tgz`. Returns `undefined`
 * for any other name. It also accepts a path.
 */
export function contentNameOf(name: string): string | undefined {
  if (ENDING.test(name)) return name.replace(ENDING, '');
  return TAR_ENDING.test(name) ? name.replace(TAR_ENDING, '.tar') : undefined;
}

/** The names that a file gets when it is compressed. */
export function compressedNamesOf(name: string): string[] {
  const asTar = name.endsWith('.tar') ? TAR_ENDINGS.map((ending) => name.slice(0, -3) + ending) : [];
  return [...ENDINGS.map((ending) => `${name}.${ending}`), ...asTar];
}

/** Whether the name is that of a zip, a tar or a compressed file. Only its content says for sure. */
export function isNamedAsArchive(name: string): boolean {
  return /\.(?:zip|jar|war|whl|nupkg|vsix|tar|crate)$/i.test(name) || contentNameOf(name) !== undefined;
}

export function cannotWriteArchives(): string {
  return t('Hashwright cannot change files inside an archive or a compressed file. Unpack it first.');
}
