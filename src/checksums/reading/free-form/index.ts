// The reader for free-form text, which people type or paste. It pairs digests with names by layout and by which files
// exist, never by file content.
import { addTo } from '../../../common/collections';
import type { Pacer } from '../../../common/pace';
import type { EntryTable } from '../entry-table';
import type { Entry } from '../entry';
import type { SiblingFiles, Problem } from '../list';
import { hasExtension, isBlank } from '../heuristics';
import type { ChecksumText } from '../checksum-text';
import { digestsIn, containsDigest } from './digests';
import { entryOf, unnamedEntryOf } from './entries';
import { lineProblemOf } from '../free-form/line-problems';
import { LineCollector } from '../free-form/line-collector';
import { tokenizeLine, type UnparsedLine, type TokenizedLine } from '../free-form/lines';
import { EntryLayout } from './entry-layout';
import { createTailResolver, Weight } from '../free-form/names';
import {
  haveConflict,
  mayShareAlgorithm,
  pairAcrossLines,
  pairWithinLine,
  whyUnpaired,
  type DigestPairing,
} from '../free-form/pairing';

export interface FreeFormResult {
  readonly entries: Entry[];
  readonly problems: Problem[];
  /** The lines that are not part of an entry, a problem or a comment. */
  readonly prose: TokenizedLine[];
  /** See `ChecksumList.unnamed`. */
  readonly unnamed?: Entry[][];
}

const MAX_UNNAMED = 1000;

/** Reads the lines that matched no tool's format. `known` contains the entries that were read from the other lines. */
export async function readFreeForm(
  checksumText: ChecksumText,
  unparsedLines: readonly UnparsedLine[],
  known: EntryTable,
  siblings: SiblingFiles,
  pacer: Pacer,
): Promise<FreeFormResult> {
  const {
    pairs,
    entries: complete,
    withoutDigests,
    problems,
  } = await pairLines(checksumText, unparsedLines, known, siblings, pacer);
  if (pairs.length + withoutDigests.length === 0) return { entries: [], problems, prose: [] };

  const hasSubject =
    checksumText.subject !== undefined &&
    pairs.filter(({ names }) => names.length === 0 || pairs.length === 1).length === 1 &&
    (known.length + pairs.length === 1 || (await siblings.find(checksumText.subject)) !== undefined);
  const hasSureNames = pairs.some(({ names: [name] }) => name !== undefined && name.weight > Weight.plain);
  const entries: Entry[] = [];
  const unnamed: Entry[][] = [];
  const used = new Set<number>();
  const layout = new EntryLayout(checksumText, known);
  await pacer.each(pairs, ({ digests, names }) => {
    let least: number = hasSureNames ? Weight.plain : Weight.bare;
    if (hasSubject && pairs.length === 1) least = Weight.cited;
    const [name, tiedName] = names.filter(({ weight }) => weight >= least);
    const isOwn = !name && hasSubject && !haveConflict(digests);
    if (!name && !isOwn && unnamed.length < MAX_UNNAMED) {
      const own = digests.flatMap((digest) => unnamedEntryOf(checksumText, digest) ?? []);
      unnamed.push(...(haveConflict(digests) ? own.slice(0, MAX_UNNAMED).map((entry) => [entry]) : [own]));
    }
    for (const digest of digests) {
      const { at } = digest.line;
      used.add(at).add(name?.span.line ?? at);
      const result =
        (name && !tiedName) || isOwn
          ? entryOf(checksumText, digest, name)
          : { line: at, message: whyUnpaired(tiedName ? names : []) };
      if ('message' in result) problems.push(result);
      else {
        entries.push(result);
        layout.add(result, name?.span);
      }
    }
  });

  const others = withoutDigests.filter(({ at }) => !used.has(at));
  if (others.length > 0) {
    await pacer.each(complete, (entry) => layout.add(entry, entry.nameSpan));
    await layout.addKnown(others, pacer);
  }
  const prose = others.filter((line) => {
    const message = layout.missingDigestProblem(line);
    if (message !== undefined) problems.push({ line: line.at, message });
    return message === undefined && !line.isComment;
  });
  return { entries: entries.concat(complete), problems, prose, unnamed };
}

/** Tokenizes the lines, and pairs their digests with names. `entries` comes from the lines that needed no pairing. */
async function pairLines(
  checksumText: ChecksumText,
  unparsedLines: readonly UnparsedLine[],
  known: EntryTable,
  siblings: SiblingFiles,
  pacer: Pacer,
): Promise<{ pairs: DigestPairing[]; entries: Entry[]; withoutDigests: TokenizedLine[]; problems: Problem[] }> {
  const problems: Problem[] = [];
  const { lines, entries } = await readLines(checksumText, unparsedLines, known, siblings, pacer);
  const validLines = lines.filter((line) => {
    const message = line.isComment ? undefined : lineProblemOf(line);
    if (message !== undefined) problems.push({ line: line.at, message });
    return message === undefined;
  });
  const withoutDigests = validLines.filter(({ digests }) => digests.length === 0);
  if (withoutDigests.length === validLines.length) return { pairs: [], entries, withoutDigests, problems };
  // A run contains no unparsed lines, so its first line can represent all of it.
  const entryLines = Array.from(known.segments(), ({ entry }) => entry.firstLine);
  const pairs = await pairAll(
    checksumText,
    validLines,
    [...entryLines, ...problems.map(({ line = 0 }) => line)],
    siblings,
    pacer,
  );
  return { pairs, entries, withoutDigests, problems };
}

/**
 * Checks for a comment without a digest. Most comments are in a tool's output, where only those with a digest can
 * matter.
 */
function isCommentWithoutDigest(checksumText: ChecksumText, { at, isComment }: UnparsedLine): boolean {
  return isComment && digestsIn(checksumText.text(at)).length === 0;
}

/**
 * Checks whether a `#` line is a Markdown heading that contains a digest. Markdown gets pasted into files of any name.
 * A commented-out entry differs in having one `#` and being among other entries.
 */
function isHeadingWithDigest(checksumText: ChecksumText, at: number, hasToolsEntries: boolean): boolean {
  const [, marks, rest = ''] = /^(#{1,6}) +(.*)/.exec(checksumText.text(at)) ?? [];
  if (marks === undefined || !containsDigest(rest)) return false;
  if (hasToolsEntries)
    return marks !== '#' && digestsIn(rest)[0]?.start !== 0 && !/\) ?= ?\S+\s*$/.test(rest.slice(-200));
  return marks !== '#' || (isBlank(checksumText.text(at - 1)) && isBlank(checksumText.text(at + 1)));
}

async function readLines(
  checksumText: ChecksumText,
  unparsedLines: readonly UnparsedLine[],
  known: EntryTable,
  siblings: SiblingFiles,
  pacer: Pacer,
): Promise<{ lines: TokenizedLine[]; entries: Entry[] }> {
  const hasLongDigests =
    known.someSegment(({ written }) => written.length >= 20) ||
    unparsedLines.some(({ at, isComment }) => !isComment && containsDigest(checksumText.text(at)));
  const classified = unparsedLines.map((leftover) =>
    leftover.isComment && isHeadingWithDigest(checksumText, leftover.at, known.length > 0)
      ? { ...leftover, isComment: false }
      : leftover,
  );
  const areOnlyComments = classified.every(({ isComment }) => isComment);
  const collector = new LineCollector(checksumText);
  for (const leftover of classified) {
    if (pacer.isDue(16)) await pacer.pause();
    if (areOnlyComments && isCommentWithoutDigest(checksumText, leftover)) continue;
    collector.add(await tokenizeLine(checksumText, leftover, siblings, hasLongDigests));
  }
  const { lines, entries } = collector;
  const read = createTailResolver(
    lines.flatMap(({ nameGroups: stretches, isComment }) => (isComment ? [] : stretches.flat())),
  );
  const reread = (line: TokenizedLine): TokenizedLine =>
    line.isComment ? line : { ...line, nameGroups: line.nameGroups.map((names) => names.map(read)) };
  return { lines: lines.map(reread), entries };
}

/**
 * Pairs all digests with names, in line order. `barriers` are line numbers, and a digest never takes a name from the
 * other side of one.
 */
async function pairAll(
  checksumText: ChecksumText,
  lines: readonly TokenizedLine[],
  barriers: readonly number[],
  siblings: SiblingFiles,
  pacer: Pacer,
): Promise<DigestPairing[]> {
  const ahead = barriers.toSorted((a, b) => b - a);
  const pairs: DigestPairing[] = [];
  const runs = new Map<number, TokenizedLine[]>();
  let run = 0;
  for (const line of lines) {
    if (pacer.isDue()) await pacer.pause();
    for (; (ahead.at(-1) ?? Infinity) < line.at; run++) ahead.pop();
    const own = line.digests.length > 0 ? pairWithinLine(line) : undefined;
    const last = pairs.at(-1);
    if (line.isComment && line.digests.length > 0) {
      for (const pair of own ?? []) if (await isEntryDespiteCommentMarker(pair, siblings)) pairs.push(pair);
    } else if (own && !continuesStanza(own, runs.get(run))) {
      pairs.push(...own);
      run++;
    } else if (last && continuesLine(last, line)) {
      pairs[pairs.length - 1] = {
        ...last,
        digests: [...last.digests, ...line.digests.map((token) => ({ ...token, line }))],
      };
    } else addTo(runs, run, line);
  }
  const lineOf = ({ digests: [first] }: DigestPairing): number => first?.line.at ?? 0;
  return [...pairs, ...pairAcrossLines(checksumText, [...runs.values()])].sort((a, b) => lineOf(a) - lineOf(b));
}

/**
 * Checks for a line such as `expected: DIGEST` directly under a name. The digest belongs to that name, and not to a
 * file called "expected".
 */
function continuesStanza([pair, other]: readonly DigestPairing[], run: readonly TokenizedLine[] = []): boolean {
  const above = run.at(-1);
  if (!above || other || pair?.names[0]?.weight !== Weight.plain || pair.digests[0]?.line.at !== above.at + 1)
    return false;
  return above.nameGroups.flat().some(({ weight }) => weight >= Weight.setOff);
}

/** Checks whether a line adds digests to the line above, such as `SHA1: …` under `a.zip MD5: …`. */
function continuesLine({ digests }: DigestPairing, line: TokenizedLine): boolean {
  return (
    line.digests.length > 0 &&
    digests.at(-1)?.line.at === line.at - 1 &&
    line.digests.every(
      (token) =>
        (token.algorithmHint ?? /^\s/.test(line.text)) &&
        !digests.some((other) => mayShareAlgorithm(other, { ...token, line })),
    )
  );
}

/**
 * Checks whether a line that begins like a comment is really an entry, such as `#1 intro.mp3: …`. If that file does not
 * exist it counts as missing, unless the line is a commented-out entry.
 */
async function isEntryDespiteCommentMarker(
  { digests: [first], names: [name] }: DigestPairing,
  siblings: SiblingFiles,
): Promise<boolean> {
  if (!name || name.span.start !== first?.line.text.search(/\S/)) return false;
  if (name.exists) return true;
  return (
    /^#[^\s#]/.test(name.text) && hasExtension(name.text) && (await siblings.find(name.text.slice(1))) === undefined
  );
}
