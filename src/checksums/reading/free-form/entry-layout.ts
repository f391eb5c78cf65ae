// Detects entries that have lost their digest: lines with a name in the same position as the entries, and not lines
// that merely mention a file.
import type { Pacer } from '../../../common/pace';
import { noDigestMessage, notHashedMessage } from '../raw-entry';
import type { EntryTable } from '../entry-table';
import { isChecksumOrSignatureName, isChecksumFileName } from '../file-name';
import type { Entry, TextSpan } from '../entry';
import { lastPart } from '../heuristics';
import type { ChecksumText } from '../checksum-text';
import { reportsFailure } from '../free-form/line-problems';
import { wordsBesideNames, type TokenizedLine } from '../free-form/lines';
import { likeliestNames, Weight } from '../free-form/names';
import { leadOf, shapeOf } from '../free-form/shapes';

/** The number of entries that are sampled, which is enough to show every line shape in a file. */
const MAX_SHAPES = 2000;

/** Records where a checksum file's entries are, and what their lines look like. */
export class EntryLayout {
  private readonly listed = new Set<string>();
  private readonly lastParts = new Set<string>();
  private readonly lines = new Set<number>();
  /** The lines between a name and its digest, which describe that file. */
  private readonly descriptionLines = new Set<number>();
  private readonly shapes = new Set<string>();
  /** The `leadOf` values of the names that share a line with their digest. */
  private readonly leads = new Set<string>();
  private first = Infinity;
  private last = -1;

  /** `known` contains the entries that matched a tool's format. */
  constructor(
    private readonly checksumText: ChecksumText,
    private readonly known: EntryTable,
  ) {}

  /** Adds the known entries that are relevant to these lines. From a long run, only a few are added. */
  async addKnown(lines: readonly TokenizedLine[], pacer: Pacer): Promise<void> {
    const mentioned = lines.flatMap(({ nameGroups: stretches }) =>
      likeliestNames(stretches[0] ?? []).map(({ text }) => lastPart(text)),
    );
    const sought = new Set(mentioned.flatMap((name) => [name, withoutExtension(name)]));
    let index = 0;
    for (const { entry, run } of this.known.segments()) {
      this.add(entry, entry.nameSpan);
      const end = ++index + (run?.count ?? 0);
      for (; index < end && (sought.size > 0 || this.listed.size <= MAX_SHAPES); index++) {
        if (pacer.isDue()) await pacer.pause();
        if (this.listed.size > MAX_SHAPES && !sought.has(lastPart(this.known.nameAt(index)))) continue;
        const own = this.known.entryAt(index);
        this.add(own, own.nameSpan);
      }
      index = end;
      if (pacer.isDue()) await pacer.pause();
    }
  }

  /** Records an entry. `span` is the span of its name, in the columns of `ChecksumText.text`. */
  add({ name, firstLine, lastLine }: Entry, span: TextSpan | undefined): void {
    this.listed.add(name.trim()).add(name.trim().replace(/^\.\//, ''));
    this.lastParts.add(lastPart(name.trim()));
    this.lines
      .add(firstLine)
      .add(lastLine)
      .add(span?.line ?? firstLine);
    [this.first, this.last] = [Math.min(this.first, span?.line ?? firstLine), Math.max(this.last, lastLine)];
    for (
      let line = Math.min(span?.line ?? firstLine, firstLine) + 1;
      line < Math.max(span?.line ?? 0, firstLine);
      line++
    )
      this.descriptionLines.add(line);
    if (!span || this.listed.size > MAX_SHAPES) return;
    this.shapes
      .add(shapeOf(this.checksumText, span) + (name.startsWith('./') ? '.' : ''))
      .add(shapeOf(this.checksumText, span));
    if (span.line === firstLine && firstLine === lastLine) this.leads.add(leadOf(this.checksumText, span));
  }

  missingDigestProblem(line: TokenizedLine): string | undefined {
    const { at, text, isComment } = line;
    const [name] = likeliestNames(line.nameGroups[0] ?? []);
    const isAdjacent = this.lines.has(at - 1) || this.lines.has(at + 1);
    if (name && (this.listed.has(name.text) || this.accompaniesEntry(name.text))) return undefined;
    if (isAdjacent && !isComment && reportsFailure(line)) return notHashedMessage();
    if (!name || this.last < 0 || (this.descriptionLines.has(at) && !name.exists)) return undefined;

    const isIndented = /^(?: [ *]|\t)|\t$/.test(text);
    const isTitle = at < this.first && /^\s+v?\d[\d.-]*\s*$/.test(text.slice(name.span.end)) && !name.exists;
    if (isTitle) return undefined;
    const isAmongEntries = isAdjacent || (this.first < at && at < this.last);
    // `./install.sh` is a command, unless the entries also start their names with `./`.
    const shape = shapeOf(this.checksumText, name.span) + (name.text.startsWith('./') ? '.' : '');
    if (this.shapes.has(shape)) {
      if (name.exists || (name.weight > Weight.plain && /\p{L}/u.test(shape))) return noDigestMessage();
      if (
        name.weight >= Weight.cited
          ? isAmongEntries
          : isAdjacent && (isIndented || (name.weight === Weight.bare && at > this.first))
      )
        return noDigestMessage();
    }
    if (isComment || !isAdjacent || name.weight < Weight.present || this.lastParts.has(name.text)) return undefined;
    const lead = leadOf(this.checksumText, name.span);
    const after = text.slice(name.span.end);
    if (/\b(?:checksums?|hashes|sums)\b/i.test(text) && !/[:=]\W*$/.test(after)) return undefined;
    // The line begins like the entries, and has a remark or nothing in the position of the digest.
    const isLikeEntry =
      this.leads.has(lead) &&
      (lead.includes('w') ? /^\W*$/.test(after) && lead !== 'w' : /^[\s*`"]*(?:[-–—:=|,]|\t| {2}|$)/.test(after));
    const isAlone = !lead.includes('w') && wordsBesideNames(line) <= Number(name.exists) && (name.exists || isIndented);
    return isLikeEntry || isAlone ? noDigestMessage() : undefined;
  }

  /** Checks whether the name is that of a checksum file, or of the signature of a listed file. */
  private accompaniesEntry(name: string): boolean {
    const stem = withoutExtension(name);
    return (
      isChecksumFileName(lastPart(name)) ||
      (isChecksumOrSignatureName(name) && (this.listed.has(stem) || !stem.includes('.')))
    );
  }
}

function withoutExtension(name: string): string {
  return name.replace(/\.\w+$/, '');
}
