// Guesses from a file's name whether it is a checksum file.
import { memoized } from '../../common/collections';
import type { PathRules } from '../../engine/disk/disk';
import { isBuildMetadata, isNamedForDigests } from '../embedded';
import { isChecksumFileName, subjectOfFileName } from '../reading/file-name';
import { refusalOfName } from '../reading/refusals';

/** Matches the suffix that wget adds to a repeated download, such as `.1`. */
export const WGET_NUMBER = /\.\d{1,2}$/;

const DEBIAN = /\.(?:dsc|changes|buildinfo)$|^(?:Packages|Sources)$/;
const CHECKSUM_KEYWORD = /sums|checksum|hash|digest|manifest|fixity|inventory/i;
const TEXT = /\.(?:txt|text|md|rst|csv|tsv|json|ya?ml|xml|html?|lst|list|nfo|dat|asc|eml)$|^[^.]+$/i;
const ANNOUNCEMENT = /readme|release|announce|notes|files|index|download|meta|catalog/i;

const POSSIBLE_CHECKSUM_NAME =
  /sum|hash|digest|manifest|fixity|inventory|\.(?:ya?ml|mhl|meta4|metalink|dsc|changes|buildinfo)$|_files\.xml$|^(?:Packages|Sources|RECORD|bagit|ascmhl_|distinfo|(?:In)?Release)|[-_](?:\d\d\d?|nvme|plain)(?:\.|$)/i;
/** The extensions that may follow the significant word, such as `txt` in `x.sha256.txt`. */
const OUTER_EXTENSION = String.raw`(?:txt|asc|sig|sign|gpg|csv|tsv|md|json|\d\d?)`;
const PLAIN_EXTENSION = new RegExp(String.raw`^(?!${OUTER_EXTENSION}$)[a-z\d]{1,40}$`, 'i');
const LAST_WORD = new RegExp(String.raw`([a-z\d]*)(?:\.${OUTER_EXTENSION})*$`, 'i');

/**
 * The extensions of files that are never searched: media, archives, programs and source code. Source code may contain
 * hashes, but publishing them is not its purpose.
 */
const SKIPPED_EXTENSIONS = new Set(
  `7z aac aif apk ari arw avi avif bmp braw bz2 class cr2 cr3 deb dll dmg dng doc docx dpx dylib exe exr flac gguf gif gz
  h5 heic ico img iso jar jpeg jpg lz4 m4a mkv mov mp3 mp4 msi mxf nc nef npy npz o ogg onnx otf parquet pdf pkg png
  ppt pptx psd pt pth pyc r3d rar raw rpm safetensors so sqlite svg tar tgz tif tiff torrent ttf wasm wav webm webp whl
  woff woff2 xls xlsx xz zip zst obao obao4 lock map ipynb
  bat bazel bzl c cc cjs cmake cmd cpp cs css go gradle h hpp java js jsx kt lua m mjs mk nix php pl ps1 py r rb rs
  cts mts scss sh sql swift ts tsx vue`.split(/\s+/),
);
const BUILD_SCRIPT = /^(?:(?:docker|container|make|jenkins|vagrant)file\b|PKGBUILD$|APKBUILD$|\._|\.hashwright)/i;

/** Checks whether the name alone identifies the file as a checksum file. */
export function isNamedAsChecksumFile(rules: PathRules, path: string): boolean {
  const name = rules.basename(path);
  // macOS stores a file's attributes in `._NAME` on volumes that do not support them.
  if (name.startsWith('._') || name.startsWith('.hashwright')) return false;
  return (
    isChecksumFileName(name) ||
    (WGET_NUMBER.test(name) && isChecksumFileName(name.replace(WGET_NUMBER, ''))) ||
    DEBIAN.test(name) ||
    isNamedForDigests(rules, path)
  );
}

/** Returns a fast test that rules out most names. Every name that identifies or suggests a checksum file passes it. */
export function quickNameTest(): (name: string) => boolean {
  const isLastWord = memoized((word: string) => isChecksumFileName(`x.${word}`));
  return (name) => POSSIBLE_CHECKSUM_NAME.test(name) || isLastWord(lastWordOf(name));
}

/** Returns the last significant word of a name: `sha256` for both `x.zip.sha256` and `x-sha256.txt.asc`. */
function lastWordOf(name: string): string {
  const extension = name.slice(name.lastIndexOf('.') + 1);
  if (PLAIN_EXTENSION.test(extension)) return extension;
  return LAST_WORD.exec(name.slice(-40))?.[1] ?? '';
}

/**
 * Checks whether the name can only be that of a checksum file. Names such as `checksums` (perhaps a folder) and
 * `sha256sum` (a program) do not qualify by themselves.
 */
export function isSurelyChecksumFile(name: string, isPresent: (name: string) => boolean): boolean {
  return (
    /SUMS|(?:\d|check)sums(?:\.txt)?$|\.(?:mhl|meta4|metalink|sfv)$/.test(name) ||
    isPresent(subjectOfFileName(name) ?? '')
  );
}

/** Checks whether the name hints at hashes. For example, `manifest.json` does, although it may be something else. */
export function suggestsHashes(name: string): boolean {
  return CHECKSUM_KEYWORD.test(name);
}

/**
 * Returns the priority (0 is first) for searching a file that is not named as a checksum file. Returns `undefined` if
 * the file is never searched.
 */
export function searchPriorityOf(name: string): number | undefined {
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  if ((name.includes('.') && SKIPPED_EXTENSIONS.has(extension)) || BUILD_SCRIPT.test(name)) return undefined;
  if (isBuildMetadata(name) || refusalOfName(name) !== undefined) return undefined;
  if (suggestsHashes(name)) return 0;
  if (!TEXT.test(name)) return 3;
  return ANNOUNCEMENT.test(name) ? 1 : 2;
}

/** Checks whether the name indicates structured data, such as JSON or CSV, and not prose. */
export function isNamedAsData(name: string): boolean {
  return /\.(?:jsonl?|ya?ml|xml|[ct]sv)$/i.test(name);
}
