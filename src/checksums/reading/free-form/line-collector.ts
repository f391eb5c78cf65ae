// Collects the lines of free-form text for pairing. In a very long text, most lines can be converted to entries
// immediately.
import type { Entry } from '../entry';
import type { ChecksumText } from '../checksum-text';
import { entryOf } from './entries';
import { lineProblemOf } from '../free-form/line-problems';
import type { TokenizedLine } from '../free-form/lines';
import { Weight } from '../free-form/names';

/** The number of lines at the start that are always kept, because they show how to read the rest. */
const ALWAYS_KEPT = 2000;

export class LineCollector {
  readonly lines: TokenizedLine[] = [];
  /** The entries from the lines that were not kept. */
  readonly entries: Entry[] = [];
  /** The number of consecutive complete lines at the end. */
  private completeLines = 0;
  private lastEntry: Entry | undefined;

  constructor(private readonly checksumText: ChecksumText) {}

  /**
   * Adds a line. A complete line between two other complete lines is read the same way regardless of the rest of the
   * text, so only its entry is kept.
   */
  add(line: TokenizedLine): void {
    if (this.lines.at(-1)?.at !== line.at - 1) this.completeLines = 0;
    const entry = this.lines.length >= ALWAYS_KEPT ? completeEntryOf(this.checksumText, line) : undefined;
    this.completeLines = entry ? this.completeLines + 1 : 0;
    if (this.lastEntry && this.completeLines >= 3) {
      this.lines.pop();
      this.entries.push(this.lastEntry);
    }
    this.lastEntry = entry;
    this.lines.push(line);
  }
}

/**
 * Returns the entry for a complete line, which has one digest and one name that is certainly a file name. Returns
 * `undefined` for other lines.
 */
function completeEntryOf(checksumText: ChecksumText, line: TokenizedLine): Entry | undefined {
  const [digest, otherDigest] = line.digests;
  const [name, otherName] = line.nameGroups.flat();
  if (!digest || otherDigest || !name || otherName || line.isComment) return undefined;
  if (name.weight <= Weight.plain || name.tail || lineProblemOf(line) !== undefined) return undefined;
  const entry = entryOf(checksumText, { ...digest, line }, name);
  return 'message' in entry ? undefined : entry;
}
