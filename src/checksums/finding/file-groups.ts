/**
 * Groups the entries of a checksum file that have the same name, and so refer to one file. Most files have one entry.
 */
export class FileGroups {
  /** For each entry, the index of the next entry with the same name, or 0. Empty if no name is repeated. */
  private next = new Int32Array(0);
  /** For each entry, 1 if an earlier entry has the same name. */
  private repeats = new Uint8Array(0);

  constructor(private readonly length: number) {}

  get hasRepeats(): boolean {
    return this.next.length > 0;
  }

  /** Adds a group. `indexes` are all the entries with one name, in order. */
  add(indexes: readonly number[]): void {
    if (indexes.length > 1 && !this.hasRepeats) {
      this.next = new Int32Array(this.length);
      this.repeats = new Uint8Array(this.length);
    }
    indexes.forEach((index, at) => {
      if (at === 0) return;
      this.next[indexes[at - 1] ?? 0] = index;
      this.repeats[index] = 1;
    });
  }

  isRepeat(index: number): boolean {
    return this.hasRepeats && this.repeats[index] === 1;
  }

  isAlone(index: number): boolean {
    return !this.hasRepeats || (this.repeats[index] === 0 && this.next[index] === 0);
  }

  /** Returns the indexes of this entry and of the later entries with the same name. */
  from(first: number): number[] {
    const indexes = [first];
    for (let index = this.next[first] ?? 0; index !== 0; index = this.next[index] ?? 0) indexes.push(index);
    return indexes;
  }
}
