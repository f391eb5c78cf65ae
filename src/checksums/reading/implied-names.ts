// Names that a list does not spell out: the one that it is named after, and the last part of an address.
import { t } from '@vscode/l10n';
import { groupBy } from '../../common/collections';
import { noted } from './claim';
import type { EntryTable } from './entry-table';
import { isAboutOtherFiles, subjectOfFileName } from './file-name';
import { holdsDigest } from './general/digests';
import type { Lines } from './lines';
import type { Neighbours } from './list';
import { EXTENSION, hasExtension, isBlank, LONGEST_ENTRY } from './looks';
import { withChanges } from './merging';
import type { Page } from './page';

/** Up to this many lines without a hash, such as a title, may stand in a file that is only there to give hashes. */
const MOST_OTHER_LINES = 2;
const MOST_LINES = 60;

/** The file that a checksum file is named after. With an unknown extension, as in `x.zip.chk2`, that file must be here. */
export async function subjectOf(fileName: string, lines: Lines, around: Neighbours): Promise<string | undefined> {
  const known = subjectOfFileName(fileName);
  const stem = fileName.replace(/\.[^.]+$/, '');
  if (known !== undefined || stem === fileName || !hasExtension(stem) || lines.length > MOST_LINES) return known;
  const others = lines.slice().filter((line) => !isBlank(line) && !holdsDigest(line.slice(0, LONGEST_ENTRY)));
  return others.length <= MOST_OTHER_LINES && (await around.find(stem)) !== undefined ? stem : undefined;
}

/** A bare digest in `x.md5` may mean the only `x.*`. `x.zip.md5` means `x.zip`, and never `x.zip.bak`. */
export async function withSubject(
  { subject, lines }: Page,
  entries: EntryTable,
  around: Neighbours,
): Promise<EntryTable> {
  if (subject === undefined || hasExtension(subject) || !entries.hasKind(({ nameSpan }) => !nameSpan)) return entries;
  if ((await around.find(subject)) !== undefined) return entries;
  const endings = new RegExp(`^(?:${EXTENSION})+$`, 'i');
  const [name, ...others] = (await around.names())
    .filter((name) => name.startsWith(subject) && endings.test(name.slice(subject.length)))
    .filter((name) => !isAboutOtherFiles(name) && !/\.(?:part|crdownload|download|tmp|bak|old|orig)$/i.test(name))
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
        : noted(
            { ...entry, name },
            t('The file is the only one beside the checksum file that is called {0}.*.', subject),
          );
    },
    lines,
  );
}

/** Downloads from two addresses that end alike cannot both be the one file of that name. */
export function keepApart({ lines }: Page, entries: EntryTable): EntryTable {
  if (!entries.hasKind(({ extras }) => extras?.address !== undefined)) return entries;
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
        reason: t('Several addresses end in {0}, so nothing says which this file is.', entry.name),
        ifPresent: entry.name,
      };
      return { ...entry, name: entry.extras?.address ?? entry.name, extras: { ...entry.extras, refusal } };
    },
    lines,
  );
}
