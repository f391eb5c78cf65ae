// Collects the lines of free-form text for pairing. In a very long text, most lines can be made entries at once.
import type { Entry } from '../entry';
import type { Page } from '../page';
import { entryOf } from './entries';
import { faultOf } from './faults';
import type { Line } from './lines';
import { Weight } from './names';

/** This many lines show how the rest are to be read, so they are always kept. */
const ALWAYS_KEPT = 2000;

export class LineCollector {
  readonly lines: Line[] = [];
  /** Of the lines that were not kept. */
  readonly entries: Entry[] = [];
  /** How many of the last lines are complete, and follow one another. */
  private completeLines = 0;
  private lastEntry: Entry | undefined;

  constructor(private readonly page: Page) {}

  /** A complete line between two others is read in the same way whatever the rest of the text has, so only its entry is kept. */
  add(line: Line): void {
    if (this.lines.at(-1)?.at !== line.at - 1) this.completeLines = 0;
    const entry = this.lines.length >= ALWAYS_KEPT ? completeEntryOf(this.page, line) : undefined;
    this.completeLines = entry ? this.completeLines + 1 : 0;
    if (this.lastEntry && this.completeLines >= 3) {
      this.lines.pop();
      this.entries.push(this.lastEntry);
    }
    this.lastEntry = entry;
    this.lines.push(line);
  }
}

/** A line is complete if it has one digest, and one name that is surely a file's. */
function completeEntryOf(page: Page, line: Line): Entry | undefined {
  const [digest, otherDigest] = line.digests;
  const [name, otherName] = line.stretches.flat();
  if (!digest || otherDigest || !name || otherName || line.isComment) return undefined;
  if (name.weight <= Weight.plain || name.tail || faultOf(line) !== undefined) return undefined;
  const entry = entryOf(page, { ...digest, line }, name);
  return 'message' in entry ? undefined : entry;
}
