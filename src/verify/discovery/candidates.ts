// Picks the files of a folder that are named like checksum files, and decides the order in which they are read.
import { isNamedAsChecksumFile, quickNameTest, WGET_NUMBER } from '../../checksums/discovery/names';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { UPDATE_INFO } from '../../checksums/embedded/formats/electron';
import { subjectOfFileName } from '../../checksums/reading/file-name';
import { Pacer } from '../../common/pace';
import type { PathRules } from '../../engine/disk/disk';
import type { Policy } from '../request';

export interface ChecksumFileCandidates {
  /** The checksum files that may list the target. Those that are named after the target come first. */
  readonly likely: string[];
  /** The checksum files that are named after another file in the folder, such as `b.zip.sha256` beside `b.zip`. */
  readonly forOtherFiles: string[];
  /** The files that are not named like checksum files. */
  readonly rest: string[];
}

/**
 * Sorts a folder's `names` into groups. `ownNames` are the target's current and earlier names in this folder.
 * `bagit.txt` is skipped, because a bag is found by its manifests.
 */
export async function findChecksumFileCandidates(
  rules: PathRules,
  folder: string,
  names: readonly string[],
  ownNames: readonly string[],
  { readsUpdateInfo, signal }: Pick<Policy, 'readsUpdateInfo'> & { readonly signal?: AbortSignal | undefined },
): Promise<ChecksumFileCandidates> {
  const isRelated = relatedTo(ownNames);
  const present = new Set(names);
  const mayBeNamed = quickNameTest();
  const groups = { own: [] as string[], sums: [] as string[], others: [] as string[] };
  const ofOthers: string[] = [];
  const rest: string[] = [];
  await new Pacer(signal).each(names, (name) => {
    if (name === ownNames[0] || name === BAG_DECLARATION || (!readsUpdateInfo && UPDATE_INFO.test(name))) return;
    if (!mayBeNamed(name) || !isNamedAsChecksumFile(rules, rules.join(folder, name))) return void rest.push(name);
    const subject = subjectOfFileName(name.replace(WGET_NUMBER, '')) ?? '';
    if (present.has(subject) && !ownNames.includes(subject)) ofOthers.push(name);
    else if (isRelated(name)) groups.own.push(name);
    else groups[/sums?\b|hashes/i.test(name) ? 'sums' : 'others'].push(name);
  });
  ofOthers.sort((a, b) => Number(isRelated(b)) - Number(isRelated(a)));
  return { likely: [...groups.own, ...groups.sums, ...groups.others], forOtherFiles: ofOthers, rest };
}

/**
 * Returns a function that checks whether a name starts with one of `names` without its extension: `a.sha256` for
 * `a.zip`.
 */
export function relatedTo(names: readonly string[]): (name: string) => boolean {
  const stems = names.map((name) => name.replace(/(?<=.)\.\w+$/, '.'));
  return (name) => stems.some((stem) => name.startsWith(stem));
}
