// A quick 32-bit hash of a text, for tables in memory.

/** The starting value. It is random, so that no input can be crafted to cause many collisions. */
export const EMPTY_FINGERPRINT = (Math.random() * 2 ** 32) | 0;

export function fingerprint(text: string): number {
  let print = EMPTY_FINGERPRINT;
  for (let at = 0; at < text.length; at++) print = withCharacter(print, text.charCodeAt(at));
  return print;
}

export function withCharacter(print: number, code: number): number {
  const product = Math.imul(print ^ code, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * A hash table from the fingerprint of a key to an index. It does not store the keys, so the caller must compare them.
 */
export class FingerprintTable {
  /** Pairs of a fingerprint and the first index that was added with it, plus one. */
  private readonly slots: Int32Array;

  /** The table holds at most `capacity` different fingerprints. */
  constructor(capacity: number) {
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.5 * capacity + 2)));
  }

  /** The first index that was added with this fingerprint. */
  get(print: number): number | undefined {
    const held = this.slots[this.slotOf(print) + 1] ?? 0;
    return held === 0 ? undefined : held - 1;
  }

  /** Adds the index and returns `undefined`. If the fingerprint is already in the table, returns its index instead. */
  add(print: number, index: number): number | undefined {
    const slot = this.slotOf(print);
    const held = this.slots[slot + 1] ?? 0;
    if (held !== 0) return held - 1;
    this.slots[slot] = print;
    this.slots[slot + 1] = index + 1;
    return undefined;
  }

  private slotOf(print: number): number {
    const mask = this.slots.length - 2;
    let slot = print & mask;
    while (this.slots[slot + 1] !== 0 && this.slots[slot] !== print) slot = (slot + 2) & mask;
    return slot;
  }
}
