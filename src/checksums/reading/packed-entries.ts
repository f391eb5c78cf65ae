// Stores an entry as a few numbers, if its name and digest can be sliced from the checksum file's text again.
import { itemAt } from '../../common/collections';
import type { Lines } from './lines';
import type { Entry, EntryExtras, TextSpan } from './entry';

/** The offset of each number within a packed entry. A span takes three numbers: line, start and end. */
const STYLE = 0;
const FIRST_LINE = 1;
const LAST_LINE = 2;
const DIGEST = 3;
const NAME = 6;
const SIZE = 9;
const WIDTH = 12;
const PAGE_ENTRIES = 1024;
/**
 * Limits the number of styles, because a reader may create a new `nameCodec` for each entry and styles are searched
 * linearly.
 */
const MAX_STYLES = 100;

/** The properties that many entries share. `extras` contains only flags. */
interface Style extends Pick<Entry, 'algorithm' | 'isStated' | 'nameCodec' | 'extras'> {
  readonly hasSize: boolean;
  /** `extras` as JSON. */
  readonly flags: string;
}

export class PackedEntries {
  length = 0;
  private readonly pages: Int32Array[] = [];
  private readonly styles: Style[] = [];
  /** The entries that could not be packed. */
  private readonly objects = new Map<number, Entry>();

  /** Without `lines`, nothing is packed. */
  constructor(private readonly lines: Lines | undefined) {}

  push(entry: Entry): void {
    const { firstLine, lastLine, digestSpan, nameSpan, extras } = entry;
    const index = this.length++;
    if (!nameSpan || !this.canPack(entry)) {
      this.objects.set(index, entry);
      return;
    }
    const start = (index % PAGE_ENTRIES) * WIDTH;
    const page = this.pageFor(index, start + WIDTH);
    page[start + STYLE] = this.numberOfStyle(entry);
    page[start + FIRST_LINE] = firstLine;
    page[start + LAST_LINE] = lastLine;
    setSpan(page, start + DIGEST, digestSpan);
    setSpan(page, start + NAME, nameSpan);
    if (extras?.size) setSpan(page, start + SIZE, extras.size.span);
  }

  /** Returns the entry at an index. For a packed entry, each call creates a new object. */
  at(index: number): Entry {
    const object = this.objects.get(index);
    if (object) return object;
    const page = itemAt(this.pages, Math.floor(index / PAGE_ENTRIES));
    const start = (index % PAGE_ENTRIES) * WIDTH;
    const { algorithm, isStated, nameCodec, extras, hasSize } = itemAt(this.styles, itemAt(page, start + STYLE));
    const digestSpan = spanAt(page, start + DIGEST);
    const nameSpan = spanAt(page, start + NAME);
    const sizeSpan = hasSize ? spanAt(page, start + SIZE) : undefined;
    const written = this.textAt(digestSpan) ?? '';
    return {
      name: this.textAt(nameSpan) ?? '',
      algorithm,
      expected: written.toLowerCase(),
      isStated,
      written,
      digestSpan,
      nameSpan,
      firstLine: itemAt(page, start + FIRST_LINE),
      lastLine: itemAt(page, start + LAST_LINE),
      nameCodec,
      extras: sizeSpan ? { ...extras, size: { bytes: Number(this.textAt(sizeSpan)), span: sizeSpan } } : extras,
    };
  }

  /**
   * Returns the page for an entry, and grows it if necessary. The first page starts small, because a folder may have
   * thousands of short checksum files.
   */
  private pageFor(index: number, length: number): Int32Array {
    const number = Math.floor(index / PAGE_ENTRIES);
    const old = this.pages[number];
    if (old && old.length >= length) return old;
    const page = new Int32Array(
      number === 0 ? Math.min(2 * length - WIDTH, PAGE_ENTRIES * WIDTH) : PAGE_ENTRIES * WIDTH,
    );
    page.set(old ?? []);
    return (this.pages[number] = page);
  }

  private canPack({ name, nameSpan, written, expected, digestSpan, extras = {} }: Entry): boolean {
    const { size, ...flags } = extras;
    return (
      this.styles.length < MAX_STYLES &&
      this.textAt(nameSpan) === name &&
      this.textAt(digestSpan) === written &&
      written.toLowerCase() === expected &&
      (!size || Number(this.textAt(size.span)) === size.bytes) &&
      Object.values<unknown>(flags).every((value) => value === undefined || typeof value === 'boolean')
    );
  }

  private numberOfStyle({ algorithm, isStated, nameCodec, extras: all }: Entry): number {
    const hasSize = all?.size !== undefined;
    const extras: EntryExtras | undefined = hasSize ? { ...all, size: undefined } : all;
    const flags = extras ? JSON.stringify(extras) : '';
    const known = this.styles.findLastIndex(
      (style) =>
        style.algorithm === algorithm &&
        style.isStated === isStated &&
        style.nameCodec === nameCodec &&
        style.hasSize === hasSize &&
        style.flags === flags,
    );
    return known >= 0 ? known : this.styles.push({ algorithm, isStated, nameCodec, extras, hasSize, flags }) - 1;
  }

  private textAt(span: TextSpan | undefined): string | undefined {
    if (!span || span.endLine !== undefined) return undefined;
    return this.lines?.at(span.line)?.slice(span.start, span.end);
  }
}

function setSpan(page: Int32Array, offset: number, { line, start, end }: TextSpan): void {
  page[offset] = line;
  page[offset + 1] = start;
  page[offset + 2] = end;
}

function spanAt(page: Int32Array, offset: number): TextSpan {
  return { line: page[offset] ?? 0, start: page[offset + 1] ?? 0, end: page[offset + 2] ?? 0 };
}
