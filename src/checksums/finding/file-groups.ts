/** Which entries of a checksum file have the same name, and so are about one file. Most files have one entry. */
export class FileGroups {
  /** For each entry, the index of the next one with its name, or 0. It is empty if no name is repeated. */
  private next = new Int32Array(0);
  /** For each entry, 1 if an earlier one has its name. */
  private repeats = new Uint8Array(0);

  constructor(private readonly length: number) {}

  get hasRepeats(): boolean {
    return this.next.length > 0;
  }

  /** `indexes` are all the entries of one name, in order. */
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

  /** This entry and the later ones with its name. */
  from(first: number): number[] {
    const indexes = [first];
    for (let index = this.next[first] ?? 0; index !== 0; index = this.next[index] ?? 0) indexes.push(index);
    return indexes;
  }
}
