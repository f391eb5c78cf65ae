import { EMPTY_FINGERPRINT, fingerprint, FingerprintTable, withCharacter } from '../../common/fingerprint';
import { Pacer } from '../../common/pace';
import { eachName, type EntryTable } from '../reading/entry-table';

/**
 * An index of which names in a checksum file may collide. It uses about 16 bytes for each name, because the names
 * themselves are not stored.
 */
export class NameIndex {
  private constructor(private readonly table: FingerprintTable) {}

  /**
   * Builds the index. If `arePlainNamesKeys` is true, `keyOf` is not called for simple names, whose key is the name in
   * lowercase. `collisions` maps the first entry with a key to the later entries that may have the same key.
   */
  static async of(
    entries: EntryTable,
    keyOf: (name: string) => string,
    arePlainNamesKeys: boolean,
    signal?: AbortSignal,
  ): Promise<{ index: NameIndex; collisions: Map<number, number[]> }> {
    let count = entries.length;
    for (const { entry } of entries.segments()) count += entry.extras?.otherNames?.length ?? 0;
    const table = new FingerprintTable(count);
    const collisions = new Map<number, number[]>();
    // Compute the fingerprints first and look them up afterwards, so that the lookups' memory accesses can overlap.
    const fingerprints: number[] = [];
    const add = (text: string, start: number, end: number): void => {
      const print = arePlainNamesKeys ? fingerprintIfPlain(text, start, end) : undefined;
      fingerprints.push(print ?? fingerprint(keyOf(text.slice(start, end))));
    };
    const pacer = new Pacer(signal);
    for (const part of entries.between(0, entries.length)) {
      if (typeof part !== 'number') eachName(part, add);
      else
        for (const name of [entries.nameAt(part), ...(entries.extrasAt(part)?.otherNames ?? [])])
          add(name, 0, name.length);
      for (let at = 0; at < fingerprints.length; at++) {
        const index = typeof part === 'number' ? part : part.index + at;
        const first = table.add(fingerprints[at] ?? 0, index);
        if (first === undefined) continue;
        const later = collisions.get(first) ?? [];
        // Use `concat` for small groups, because `push` reserves room for sixteen more items and most groups stay
        // small.
        if (later.length < 8) collisions.set(first, later.concat(index));
        else later.push(index);
      }
      fingerprints.length = 0;
      if (pacer.isDue(16)) await pacer.pause();
    }
    return { index: new NameIndex(table), collisions };
  }

  /**
   * Returns the first entry that could have this key. Any other entry with the key is among that entry's collisions.
   */
  candidateFor(key: string): number | undefined {
    return this.table.get(fingerprint(key));
  }
}

const SPACE = 32;
const DOT = 46;
const SLASH = 47;
const COLON = 58;
const BACKSLASH = 92;

/**
 * Returns the fingerprint of a simple name, and `undefined` for any other. A simple name is relative, is printable
 * ASCII, has no leading space, and has no part that is empty or ends in a dot or a space.
 */
function fingerprintIfPlain(text: string, start: number, end: number): number | undefined {
  let print = EMPTY_FINGERPRINT;
  let last = SLASH;
  if (text.charCodeAt(start) === SPACE) return undefined;
  for (let at = text.startsWith('./', start) ? start + 2 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < SPACE || code > 126 || code === COLON || code === BACKSLASH) return undefined;
    if (code === SLASH && (last === SLASH || last === DOT || last === SPACE)) return undefined;
    print = withCharacter(print, code >= 65 && code <= 90 ? code + 32 : code);
    last = code;
  }
  return last === SLASH || last === DOT || last === SPACE ? undefined : print;
}
