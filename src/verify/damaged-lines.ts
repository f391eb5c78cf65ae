// Decides which problems of a checksum file may affect one particular file.
import { t } from '@vscode/l10n';
import { isFreeForm } from '../checksums/discovery/content';
import { noNameMessage } from '../checksums/reading/raw-entry';
import { subjectOfFileName } from '../checksums/reading/file-name';
import type { Entry } from '../checksums/reading/entry';
import type { Problem } from '../checksums/reading/list';
import { hasExtension, lastPart } from '../checksums/reading/heuristics';
import { filterAsync } from '../common/collections';
import { isExpectedToList, type FoundChecksumFile } from './discovery';
import { entryFileExists, unnamedEntriesIn } from './pairing';

/** Returns the problems of a checksum file that may affect `fileName`. `entries` are its entries for that file. */
export async function problemsAffectingFile(
  sibling: FoundChecksumFile,
  entries: readonly Entry[],
  fileName: string,
): Promise<Problem[]> {
  const { path, list } = sibling;
  const lines = new Set(entries.map(({ digestSpan }) => digestSpan.line));
  // A hash without a name is no longer a problem once it has been paired with this file.
  const isNamedNow =
    entries.some(({ nameSpan }) => !nameSpan) &&
    unnamedEntriesIn(sibling)
      .flat()
      .some(({ digestSpan }) => lines.has(digestSpan.line));
  if (isNamedNow)
    return list.problems.filter(
      ({ line, message }) => message !== noNameMessage() && (line === undefined || lines.has(line)),
    );
  if (subjectOfFileName(lastPart(path)) === fileName && sibling.location !== 'elsewhere') return [...list.problems];
  // Free-form text may mention the file for any reason, so a mention without an entry is not a problem.
  if (sibling.isFoundByContent && entries.length === 0 && (list.isDocument === true || list.entries.length === 0))
    return [];
  // If the file has no entry, any damaged line may have been its entry, unless the line clearly names another file.
  // This does not apply to a text without any entries, such as a `hashes.txt` with password hashes.
  const isChecksumFile = list.entries.length > 0 || /SUMS|\dsums/.test(lastPart(path));
  const mayHaveLostEntry = entries.length === 0 && isExpectedToList(sibling) && isChecksumFile;
  const problems = list.problems.filter(({ line }) => {
    if (line === undefined) return entries.length > 0;
    const text = list.lines.at(line) ?? '';
    return (
      lines.has(line) ||
      (text.includes(fileName) && !(sibling.isFoundByContent && isFreeForm(list))) ||
      (mayHaveLostEntry && !namesOtherFile(text, fileName))
    );
  });
  const starts = mayHaveLostEntry ? list.entries.filter((entry) => isTruncatedName(entry, fileName, sibling)) : [];
  const [cut] = await filterAsync(starts, async (entry) => !(await entryFileExists(sibling, [entry])));
  if (!cut) return problems;
  const message = t(
    'Line {0} lists {1}, which may be an incomplete entry for this file.',
    cut.digestSpan.line + 1,
    cut.name,
  );
  return [...problems, { line: cut.digestSpan.line, message }];
}

function namesOtherFile(line: string, fileName: string): boolean {
  const words = line
    .slice(0, 4096)
    .split(/[\s()*"',:=]+/)
    .map(lastPart);
  return words.some((word) => hasExtension(word) && !fileName.includes(word));
}

/**
 * Checks whether an entry's name may be `fileName` truncated, such as `tool.zi` for `tool.zip`. `tool.tar` counts as a
 * complete name, unless the checksum file ends right after it.
 */
function isTruncatedName({ name, lastLine }: Entry, fileName: string, { path, list }: FoundChecksumFile): boolean {
  const start = lastPart(name);
  if (start === fileName || !fileName.startsWith(start) || subjectOfFileName(lastPart(path)) === start) return false;
  return lastLine === list.lines.length - 1 || !hasExtension(start) || fileName[start.length] !== '.';
}
