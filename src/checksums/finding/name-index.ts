import { Pacer } from '../../common/pace';
import { eachName, type FoldedEntries } from '../reading/folding';

/** Which of a list's names may be alike, in 16 bytes or so for each: the names themselves are not kept. */
export class NameIndex {
  /** The entries whose key may be another's too. Every other key is surely one entry's alone. */
  readonly shared = new Set<number>();
  /** Pairs of a key's fingerprint and the place of the first entry with it, plus one. */
  private readonly slots: Int32Array;

  private constructor(count: number) {
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.5 * count + 2)));
  }

  /** `keyOf` is spared the plainest names if `arePlainNamesKeys`: their keys are then themselves, in small letters. */
  static async of(
    entries: FoldedEntries,
    keyOf: (name: string) => string,
    arePlainNamesKeys: boolean,
    signal?: AbortSignal,
  ): Promise<NameIndex> {
    const otherNames = entries
      .placesOfObjects()
      .reduce((sum, place) => sum + (entries.extrasAt(place)?.otherNames?.length ?? 0), 0);
    const index = new NameIndex(entries.length + otherNames);
    // Kept apart from their working out, the looks into the table can wait for memory side by side.
    const prints: number[] = [];
    const add = (text: string, start: number, end: number): void => {
      const print = arePlainNamesKeys ? printIfPlain(text, start, end) : undefined;
      prints.push(print ?? fingerprint(keyOf(text.slice(start, end))));
    };
    const pacer = new Pacer(signal);
    for (const part of entries.between(0, entries.length)) {
      if (typeof part !== 'number') eachName(part, add);
      else
        for (const name of [entries.nameAt(part), ...(entries.extrasAt(part)?.otherNames ?? [])])
          add(name, 0, name.length);
      for (let at = 0; at < prints.length; at++)
        index.add(prints[at] ?? 0, typeof part === 'number' ? part : part.place + at);
      prints.length = 0;
      if (pacer.isDue(16)) await pacer.rest();
    }
    return index;
  }

  /** The only entry outside `shared` that could have this key. */
  candidateFor(key: string): number | undefined {
    const held = this.slots[this.slotOf(fingerprint(key)) + 1] ?? 0;
    return held === 0 ? undefined : held - 1;
  }

  private add(print: number, place: number): void {
    const slot = this.slotOf(print);
    const held = this.slots[slot + 1] ?? 0;
    if (held !== 0) this.shared.add(held - 1).add(place);
    else {
      this.slots[slot] = print;
      this.slots[slot + 1] = place + 1;
    }
  }

  private slotOf(print: number): number {
    const mask = this.slots.length - 2;
    let slot = print & mask;
    while (this.slots[slot + 1] !== 0 && this.slots[slot] !== print) slot = (slot + 2) & mask;
    return slot;
  }
}

/** So that no list can be made to pile up in one place. */
const SEED = (Math.random() * 2 ** 32) | 0;

function fingerprint(key: string): number {
  let print = SEED;
  for (let at = 0; at < key.length; at++) print = mixed(print, key.charCodeAt(at));
  return print;
}

const [BLANK, DOT, SLASH, COLON, BACKSLASH] = [32, 46, 47, 58, 92];

/** For a relative name in printable ASCII, with no blank in front, and no part that is empty or ends in a dot or a blank. */
function printIfPlain(text: string, start: number, end: number): number | undefined {
  let print = SEED;
  let last = SLASH;
  if (text.charCodeAt(start) === BLANK) return undefined;
  for (let at = text.startsWith('./', start) ? start + 2 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < BLANK || code > 126 || code === COLON || code === BACKSLASH) return undefined;
    if (code === SLASH && (last === SLASH || last === DOT || last === BLANK)) return undefined;
    print = mixed(print, code >= 65 && code <= 90 ? code + 32 : code);
    last = code;
  }
  return last === SLASH || last === DOT || last === BLANK ? undefined : print;
}

function mixed(print: number, code: number): number {
  const product = Math.imul(print ^ code, 0x9e3779b1);
  return product ^ (product >>> 15);
}
