// Recognises a compressed checksum file by its name. Its content is not read, so it must not pass as a signed download.
import type { PathRules } from '../../engine/disk/disk';
import { namesBeforeRenaming, uncompressedName } from '../finding/renaming';
import { isTextName, subjectOfFileName } from '../reading/file-name';
import { isNamedAsChecksumFile, WGET_NUMBER } from './names';

/** An archive's extension. Downloads are often called `Release.zip` or `Sources.zip`, but APT's indexes are never archives. */
const ARCHIVE = /(?<!^(?:Release|Packages|Sources))\.(?:zip|7z)$/i;
/** The names of programs that make checksums, and of their manual pages: `b3sum-linux`, `md5sum.1`. */
const PROGRAM = /^(?!checksum)[a-z\d]*sum(?:[-_.]|$)/;

/** Returns true for names such as `SHA256SUMS.gz`, `Packages.xz` and `tool.zip.sha256 (1).gz`. */
export function isNamedAsCompressedChecksumFile(rules: PathRules, path: string): boolean {
  const name = innermostName(rules.basename(path));
  if (name === undefined || name.endsWith('.tar')) return false;
  if (PROGRAM.test(name) && !isTextName(name) && subjectOfFileName(name) === undefined) return false;
  return isNamedAsChecksumFile(rules, rules.join(rules.dirname(path), name)) || /^manifest(?:\.txt)?$/i.test(name);
}

/**
 * Removes every layer of compression from a name, and the numbers that repeated downloads added. Returns `undefined` if
 * the name is not that of a compressed file.
 */
function innermostName(name: string): string | undefined {
  const packed = withoutBrowserNumber(name.replace(WGET_NUMBER, ''));
  const content = uncompressedName(packed) === packed ? packed.replace(ARCHIVE, '') : uncompressedName(packed);
  return content === packed ? undefined : (innermostName(content) ?? withoutBrowserNumber(content));
}

function withoutBrowserNumber(name: string): string {
  return namesBeforeRenaming(name).at(-1) ?? name;
}
