// Splits each line of free-form text into digests and the names between them.
import { likeliestCandidate } from '../../../digests/candidates';
import type { SiblingFiles } from '../list';
import type { ChecksumText } from '../checksum-text';
import { labelsIn, type AlgorithmLabel, type AlgorithmHint } from '../algorithm-hint';
import { digestsIn, isIdentifier, type DigestToken } from './digests';
import { countOtherWords } from '../free-form/mentions';
import { namesIn, Weight, type NameCandidate } from '../free-form/names';

/** A line that matched no tool's format. */
export interface UnparsedLine {
  readonly at: number;
  /** The algorithm that a heading or the checksum file's name implies for this line. */
  readonly implied: AlgorithmHint | undefined;
  readonly isComment: boolean;
  /** Whether the line is directly below a table's row or header, where the next row would be. */
  readonly isInTable?: boolean;
}

export interface TokenizedLine extends UnparsedLine {
  readonly text: string;
  readonly digests: readonly DigestToken[];
  /** The names before each digest. The last item contains the names after the last digest. */
  readonly nameGroups: readonly (readonly NameCandidate[])[];
}

/**
 * Splits a line into digests and names. `hasLongDigests` says whether the file contains any long digests, which make
 * eight digits less likely to be a CRC.
 */
export async function tokenizeLine(
  checksumText: ChecksumText,
  leftover: UnparsedLine,
  siblings: SiblingFiles,
  hasLongDigests: boolean,
): Promise<TokenizedLine> {
  const { at, implied } = leftover;
  const text = checksumText.text(at);
  const withDigests = async (digests: readonly DigestToken[]): Promise<TokenizedLine> => {
    const stretches: NameCandidate[][] = [];
    for (let index = 0; index <= digests.length; index++)
      stretches.push(
        await namesIn(checksumText, at, digests[index - 1]?.end ?? 0, digests[index]?.start ?? text.length, siblings),
      );
    return { at, implied, isComment: leftover.isComment, text, digests, nameGroups: stretches };
  };
  const above = checksumText.text(at - 1).trim() || checksumText.text(at - 2);
  const tokens = digestsIn(text);
  const long = tokens.filter((token) => !token.isShort && !isIdentifier(token, text, above));
  let line = await withDigests(long);
  if (long.length < tokens.length) {
    const names = line.nameGroups.flat();
    const isInName = ({ start }: DigestToken): boolean =>
      names.some(
        ({ span, exists: isThere }) => isThere && span.start <= start && start < span.end && span.end - span.start > 16,
      );
    const whole = await withDigests(tokens.filter((token) => !isInName(token)));
    const isBare = wordsBesideNames(whole) === 0;
    const weight = Math.max(0, ...whole.nameGroups.flat().map(({ weight }) => weight));
    // Require a clear file name, because `1a2b3c4d Fix main.c` is a line of a changelog.
    const isNamed = whole.nameGroups
      .flat()
      .some((name) => name.weight >= Weight.setOff && (name.exists || !name.text.includes(' ')));
    const isDigest = (token: DigestToken): boolean => {
      if (long.includes(token)) return true;
      if (!token.isShort || isIdentifier(token, text, above)) return isBare && weight >= Weight.likely;
      const label = labelsIn(text.slice(Math.max(0, token.start - 24), token.end + 12)).map(
        ({ algorithmHint }) => algorithmHint,
      );
      if (
        [...label, token.algorithmHint, implied].some(
          (algorithmHint) => algorithmHint && fitsAlgorithm(token, algorithmHint),
        )
      )
        return true;
      const hasLetter = /\D/.test(token.text) && /^[0-9a-f]+$/i.test(token.text);
      if (long.length > 0) return hasLetter && isBare;
      const isNumber = /^(?!(?:19|20)\d{6}$)\d+$/.test(token.text);
      return isBare && (hasLongDigests ? hasLetter && isNamed : hasLetter || isNumber);
    };
    const digests = whole.digests.filter(isDigest);
    if (digests.length > long.length)
      line = digests.length === whole.digests.length ? whole : await withDigests(digests);
  }
  return line.digests.length === 0 ? line : { ...line, digests: assignLabels(line) };
}

/** Counts the words in the line other than its digests and its most likely name. */
export function wordsBesideNames({ text, digests, nameGroups: stretches }: TokenizedLine): number {
  const [name] = stretches.flat().sort((a, b) => b.weight - a.weight);
  const known = [...digests, ...(name && name.address === undefined ? [name.span] : [])].sort(
    (a, b) => a.start - b.start,
  );
  return [...known, { start: text.length, end: 0 }].reduce(
    (count, { start }, index) => count + countOtherWords(text.slice(known[index - 1]?.end ?? 0, start)),
    0,
  );
}

/** Returns the algorithm labels in a part of the line, except those inside file names. */
export function labelsOf(
  { text, nameGroups: stretches }: TokenizedLine,
  index: number,
  from = 0,
  to = text.length,
): AlgorithmLabel[] {
  const isInName = ({ start }: AlgorithmLabel): boolean =>
    stretches[index]?.some(({ span }) => span.start <= from + start && from + start < span.end) ?? false;
  return to - from > 1024 ? [] : labelsIn(text.slice(from, to)).filter((label) => !isInName(label));
}

export function fitsAlgorithm({ text }: DigestToken, { algorithms }: AlgorithmHint): boolean {
  return algorithms !== undefined && likeliestCandidate(text, algorithms) !== undefined;
}

/**
 * Assigns the line's labels to its digests. A label precedes its digest, unless the first digest has no label before it
 * and the last has one after it.
 */
function assignLabels(line: TokenizedLine): DigestToken[] {
  const { digests, nameGroups: stretches } = line;
  const labels = stretches.map((_, index) => labelsOf(line, index, digests[index - 1]?.end, digests[index]?.start));
  const follow = labels[0]?.length === 0 && labels.at(-1)?.length === 1;
  return digests.map((token, index) => {
    const near = labels[index + Number(follow)] ?? [];
    // "MD5 and SHA-1:" before two digests is not a label for either.
    const isList = near.length > 1 && labels[index + 1]?.length === 0 && digests.length > 1;
    const algorithmHint = token.algorithmHint ?? (isList ? undefined : near.at(-1)?.algorithmHint);
    return algorithmHint ? { ...token, algorithmHint } : token;
  });
}
