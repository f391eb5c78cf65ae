// Which files of a folder are checksum files by their names, and in which order they are read.
import { isNamedAsChecksumFile, quickNameTest, WGET_NUMBER } from '../../checksums/discovery/names';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { UPDATE_INFO } from '../../checksums/embedded/formats/electron';
import { subjectOfFileName } from '../../checksums/reading/file-name';
import { Pacer } from '../../common/pace';
import type { PathRules } from '../../engine/disk/disk';
import type { Policy } from '../request';

export interface Candidates {
  /** Those that are named after the target come first. */
  readonly likely: string[];
  /** Those that are named after another file that is here, as `b.zip.sha256` is. */
  readonly ofOthers: string[];
  /** The names that say nothing. */
  readonly rest: string[];
}

/** `ownNames` are the names that the target has or had in this folder. A bag is found by its manifests. */
export async function candidatesAmong(
  rules: PathRules,
  folder: string,
  names: readonly string[],
  ownNames: readonly string[],
  { readsUpdateInfo, signal }: Pick<Policy, 'readsUpdateInfo'> & { readonly signal?: AbortSignal | undefined },
): Promise<Candidates> {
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
  return { likely: [...groups.own, ...groups.sums, ...groups.others], ofOthers, rest };
}

/** Returns a test for beginning as one of these names does, up to its extension. */
export function relatedTo(names: readonly string[]): (name: string) => boolean {
  const stems = names.map((name) => name.replace(/(?<=.)\.\w+$/, '.'));
  return (name) => stems.some((stem) => name.startsWith(stem));
}
