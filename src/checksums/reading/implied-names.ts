// Handles names that a checksum file only implies: the file that it is named after, and the last segment of a URL.
import { t } from '@vscode/l10n';
import { groupBy } from '../../common/collections';
import { withNote } from './raw-entry';
import type { EntryTable } from './entry-table';
import { isChecksumOrSignatureName, subjectOfFileName } from './file-name';
import { containsDigest } from './free-form/digests';
import type { Lines } from './lines';
import type { SiblingFiles } from './list';
import { EXTENSION, hasExtension, isBlank, MAX_ENTRY_LENGTH } from './heuristics';
import { withChanges } from './merging';
import type { ChecksumText } from './checksum-text';

/** A file that exists only to give hashes may have up to this many lines without a hash, such as a title. */
const MAX_OTHER_LINES = 2;
const MAX_LINES = 60;

/**
 * Returns the file that a checksum file is named after. If the extension is unknown, as in `x.zip.chk2`, that file must
 * exist.
 */
export async function subjectOf(fileName: string, lines: Lines, siblings: SiblingFiles): Promise<string | undefined> {
  const known = subjectOfFileName(fileName);
  const stem = fileName.replace(/\.[^.]+$/, '');
  if (known !== undefined || stem === fileName || !hasExtension(stem) || lines.length > MAX_LINES) return known;
  const others = lines.slice().filter((line) => !isBlank(line) && !containsDigest(line.slice(0, MAX_ENTRY_LENGTH)));
  return others.length <= MAX_OTHER_LINES && (await siblings.find(stem)) !== undefined ? stem : undefined;
}

/**
 * Resolves the file for digests without a name. In `x.md5`, they may belong to the only `x.*` file. In `x.zip.md5`,
 * they belong to `x.zip` and never to `x.zip.bak`.
 */
export async function withSubject(
  { subject, lines }: ChecksumText,
  entries: EntryTable,
  siblings: SiblingFiles,
): Promise<EntryTable> {
  if (subject === undefined || hasExtension(subject) || !entries.someSegment(({ nameSpan }) => !nameSpan))
    return entries;
  if ((await siblings.find(subject)) !== undefined) return entries;
  const endings = new RegExp(`^(?:${EXTENSION})+$`, 'i');
  const [name, ...others] = (await siblings.names())
    .filter((name) => name.startsWith(subject) && endings.test(name.slice(subject.length)))
    .filter(
      (name) => !isChecksumOrSignatureName(name) && !/\.(?:part|crdownload|download|tmp|bak|old|orig)$/i.test(name),
    )
    .sort();
  if (name === undefined) return entries;
  const reason = t('The name is ambiguous: it could be {0}.', [name, ...others].join(', '));
  const isTaken = entries.some((entry) => entry.name === name);
  return withChanges(
    entries,
    (entry) => {
      if (entry.nameSpan || isTaken) return entry;
      return others.length > 0
        ? { ...entry, extras: { refusal: { reason } } }
        : withNote(
            { ...entry, name },
            t("This file was chosen because it is the only one named {0}.* in the checksum file's folder.", subject),
          );
    },
    lines,
  );
}

/**
 * Marks entries as ambiguous if their URLs end in the same name but their digests differ. They cannot both be the one
 * local file with that name.
 */
export function markAmbiguousUrls({ lines }: ChecksumText, entries: EntryTable): EntryTable {
  if (!entries.someSegment(({ extras }) => extras?.address !== undefined)) return entries;
  const linked = entries.filter(({ extras }) => extras?.address !== undefined);
  const byName = groupBy(linked, ({ name, algorithm }) => `${algorithm.id} ${name}`);
  const clashing = new Set(
    [...byName.values()].filter((same) => same.some(({ expected }) => expected !== same[0]?.expected)).flat(),
  );
  return withChanges(
    entries,
    (entry) => {
      if (!clashing.has(entry)) return entry;
      const refusal = {
        reason: t('Several listed URLs end in {0}, so it is unclear which hash belongs to this file.', entry.name),
        ifPresent: entry.name,
      };
      return { ...entry, name: entry.extras?.address ?? entry.name, extras: { ...entry.extras, refusal } };
    },
    lines,
  );
}
