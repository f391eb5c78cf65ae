// Distinguishes a truncated entry from a title. Both are short lines that match no format.
import { t } from '@vscode/l10n';
import type { EntryTable } from './entry-table';
import { isChecksumOrSignatureName } from './file-name';
import type { UnparsedLine } from './free-form/lines';
import type { Entry } from './entry';
import type { SiblingFiles, Problem } from './list';
import { hasExtension } from './heuristics';
import type { ChecksumText } from './checksum-text';

/** This many entries at each end of the file are used as examples of its line format. */
const MODELS_AT_EACH_END = 4;
/** The maximum number of the entries' folders that are searched for unlisted files. */
const MAX_FOLDERS = 256;

/** Matches a date such as `20240131`. Only one hash in 100,000 begins like this. */
const DATE = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])$/;

/** Describes how the entries of a checksum file begin. */
interface EntryStart {
  /** The text before the digest or the name, such as `SHA256 (`. */
  readonly head: string;
  readonly startsWithName: boolean;
  readonly digits: RegExp;
}

/**
 * Returns a problem for each line that is a truncated entry. `5891b5b5` or `SHA256 (a.zi` can only be the start of an
 * entry. `2024` or `SHA256` could also be a title, so it counts as truncated only if an existing file has no entry.
 * `toolEntries` is the subset of `entries` that matched a tool's format.
 */
export async function findTruncatedLines(
  checksumText: ChecksumText,
  lines: readonly UnparsedLine[],
  toolEntries: EntryTable,
  entries: EntryTable,
  siblings: SiblingFiles,
): Promise<Problem[]> {
  if (lines.length === 0) return [];
  const models = [0, toolEntries.length - MODELS_AT_EACH_END]
    .flatMap((start) => toolEntries.slice(start, start + MODELS_AT_EACH_END))
    .flatMap((entry) => modelsOf(checksumText, entry));
  const problems: Problem[] = [];
  let unlisted: string[] | undefined;
  for (const { at: line, isInTable } of lines) {
    const text = checksumText.text(line);
    if (DATE.test(text)) continue;
    const fits = models.map((model) => fitOf(withoutSize(text), model));
    // The line may also be the end of an entry whose start is missing.
    if (/^\W{0,4}[0-9a-f]{4,}$/i.test(text) && /\d/.test(text)) fits.push('perhaps');
    if (hasExtension(text)) fits.push('asName');
    if (isInTable && !text.trimEnd().endsWith(':')) fits.push('perhaps');
    if (fits.includes('surely'))
      problems.push({
        line,
        message: t('This line looks like an incomplete entry. The checksum file may be damaged.'),
      });
    else if (fits.some(Boolean)) {
      unlisted ??= await unlistedFiles(checksumText, entries, siblings);
      const own = text.trim();
      const file = fits.includes('perhaps')
        ? unlisted[0]
        : unlisted.find(
            (name) => name.endsWith('/') || isStartOf(own, name) || (hasExtension(own) && name.endsWith(own)),
          );
      if (file !== undefined)
        problems.push({ line, message: t('This line may be an incomplete entry for {0}, which is not listed.', file) });
    }
  }
  return problems;
}

function modelsOf(checksumText: ChecksumText, { digestSpan, nameSpan, written }: Entry): EntryStart[] {
  const digits = /[A-F]/.test(written) ? /^[0-9A-F]+$/ : /^[0-9a-f]+$/;
  const modelAt = (line: number, column: number, startsWithName: boolean): EntryStart => ({
    head: withoutSize(checksumText.text(line).slice(0, column).replace(/^\\/, '')),
    startsWithName,
    digits,
  });
  const byDigest = modelAt(digestSpan.line, digestSpan.start, false);
  if (!nameSpan) return [byDigest];
  const byName = modelAt(nameSpan.line, nameSpan.start, true);
  if (nameSpan.line !== digestSpan.line) return [byDigest, byName];
  return [nameSpan.start < digestSpan.start ? byName : byDigest];
}

/** Replaces a leading file size with `0`, so that lines can be compared in formats that begin with the size. */
function withoutSize(text: string): string {
  return text.replace(/^\s*\d+(?=[,\s])|^\s+\d+$/, '0');
}

/**
 * Returns how well a line matches the start of an entry. `asName` means that it matches only if it is the start of an
 * unlisted file's name.
 */
function fitOf(
  line: string,
  { head, startsWithName, digits }: EntryStart,
): 'surely' | 'perhaps' | 'asName' | undefined {
  const text = line.replace(/^\\/, '');
  if (head.startsWith(text) || (/^0\W/.test(head) && /^\d+$/.test(text))) return 'perhaps';
  if (!text.startsWith(head)) return undefined;
  const rest = text.slice(head.length);
  if (startsWithName) return /\w/.test(head) ? 'surely' : 'asName';
  const start = rest.trimEnd();
  if (!digits.test(start)) return undefined;
  const couldBeWordOrDate = /^(?:\D{1,8}|\d{1,8})$/.test(start) && !/\w/.test(head);
  return couldBeWordOrDate ? 'perhaps' : 'surely';
}

/**
 * Checks whether the text is the start of a line for this name. For example, `a.tx` and `a.txt 1F` both are for
 * `a.txt`.
 */
function isStartOf(text: string, name: string): boolean {
  const own = text.replace(/^["']|^\.[\\/]?/, '').replaceAll('\\', '/');
  return name.startsWith(own) || (own.startsWith(name) && /^[\s"',;:/]/.test(own.slice(name.length)));
}

/**
 * Returns the files and folders next to the listed files that no entry mentions. A folder that cannot be listed ends in
 * a slash.
 */
async function unlistedFiles(
  checksumText: ChecksumText,
  entries: EntryTable,
  siblings: SiblingFiles,
): Promise<string[]> {
  const listed = new Set<string>();
  const folders = new Set(['']);
  for (const name of entries.names()) {
    const parts = name.replace(/^\.[\\/]/, '').split(/[\\/]/);
    parts.forEach((part, index) => {
      // A prefix may be stripped from the names later, so a name counts as listed relative to any folder in its path.
      for (let start = 0; start <= index; start++) listed.add(parts.slice(start, index + 1).join('/'));
      if (index > 0 && part !== '') folders.add(parts.slice(0, index).join('/'));
    });
  }
  const unlisted: string[] = [];
  for (const folder of [...folders].slice(0, MAX_FOLDERS)) {
    if (!(await siblings.canList(folder))) unlisted.push(`${folder || '.'}/`);
    for (const name of await siblings.names(folder)) {
      const path = folder === '' ? name : `${folder}/${name}`;
      const isIncidental =
        path === checksumText.fileName ||
        isChecksumOrSignatureName(name) ||
        /^\.(?:git|DS_Store|_.*|hashwright.*)$/.test(name);
      if (!isIncidental && !listed.has(path)) unlisted.push(path);
    }
  }
  return unlisted.sort();
}
