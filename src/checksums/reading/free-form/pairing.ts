// Decides which name a digest belongs to, by layout only.
import { t } from '@vscode/l10n';
import { noNameMessage } from '../raw-entry';
import { isChecksumOrSignatureName } from '../file-name';
import { isBlank, lastPart } from '../heuristics';
import type { ChecksumText } from '../checksum-text';
import type { DigestToken } from './digests';
import { fitsAlgorithm, labelsOf, wordsBesideNames, type TokenizedLine } from './lines';
import { likeliestNames, appearanceScoreOf, Weight, type NameCandidate } from './names';
import { leadOf, shapeOf } from '../free-form/shapes';

export interface LineDigest extends DigestToken {
  readonly line: TokenizedLine;
}

/** The digests of one file, with its name. */
export interface DigestPairing {
  readonly digests: readonly LineDigest[];
  /** Empty if the digests have no name. Several names mean a tie. */
  readonly names: readonly NameCandidate[];
}

/** Consecutive digests, and the most likely names on each side of them. */
interface DigestGroup {
  readonly digests: LineDigest[];
  readonly before: readonly NameCandidate[];
  readonly after: readonly NameCandidate[];
}

/** Documents mention these files regardless of what they list, so their existence is not evidence. */
const COMMON_FILES = /^(?:readme|licen[cs]e|changelog|changes|notes|install)\b/i;

type Side = 'before' | 'after';

/**
 * Pairs the digests of a line with the names on the same line. Returns `undefined` if the line has no name, and so
 * needs one from another line.
 */
export function pairWithinLine(line: TokenizedLine): DigestPairing[] | undefined {
  const best = line.nameGroups.map(likeliestNames);
  const top = Math.max(...best.map(([name]) => appearanceScoreOf(name)));
  if (top === 0) return undefined;
  const runs: { first: number; digests: LineDigest[] }[] = [];
  line.digests.forEach((token, index) => {
    const run = runs.at(-1);
    const nameScore = appearanceScoreOf(best[index]?.[0]);
    const startsNewGroup =
      nameScore === top ||
      (nameScore > 0 && run?.digests.some((other) => mayShareAlgorithm(other, { ...token, line })));
    if (run && !startsNewGroup) run.digests.push({ ...token, line });
    else runs.push({ first: index, digests: [{ ...token, line }] });
  });
  const groups = runs.map(({ first, digests }) => ({
    digests,
    before: best[first] ?? [],
    after: best[first + digests.length] ?? [],
  }));
  const [only] = groups;
  if (only && groups.length === 1) return [{ digests: only.digests, names: likeliestNames(line.nameGroups.flat()) }];
  const side = betterSideBy(groups, (names) => appearanceScoreOf(names[0]));
  return groups.map((group) => ({
    digests: group.digests,
    names: side ? group[side] : [...group.before, ...group.after],
  }));
}

/**
 * Pairs the digests on lines that have no name. `runs` are the blocks of lines between the entries that are already
 * paired. One side, above or below, is chosen for all of them.
 */
export function pairAcrossLines(
  checksumText: ChecksumText,
  runs: readonly (readonly TokenizedLine[])[],
): DigestPairing[] {
  const groups = runs.flatMap((run) => groupsIn(checksumText, run));
  const blanksTo = (group: DigestGroup, side: Side): number => {
    const [from = 0, to = 0] =
      side === 'before'
        ? [group.before[0]?.span.line, group.digests[0]?.line.at]
        : [group.digests.at(-1)?.line.at, group.after[0]?.span.line];
    return Array.from({ length: Math.min(to - from, 50) }).filter((_, index) =>
      isBlank(checksumText.text(from + index)),
    ).length;
  };
  const inParagraph = groups.map((group) =>
    betterSideBy(
      [group],
      (names, _, side) =>
        Number(appearanceScoreOf(names[0]) >= 3 && blanksTo(group, side) === 0) * appearanceScoreOf(names[0]),
    ),
  );
  const introduces = ([name]: readonly NameCandidate[], { digests: [first] }: DigestGroup, side: Side): number => {
    const text = checksumText.text(name?.span.line ?? -1);
    const isTitle = /^\s*#|:\W*$/.test(text) || text.search(/\S/) < (first?.line.text.search(/\S/) ?? 0);
    return Number(side === 'before' && name !== undefined && isTitle);
  };
  const shapesOn = (side: Side): number =>
    new Set(groups.flatMap((group) => group[side].map(({ span }) => shapeOf(checksumText, span)))).size;
  const side =
    betterSideBy(groups, ([name]) => appearanceScoreOf(name)) ??
    betterSideBy(groups.slice(0, 1), (_names, _group, side) => -shapesOn(side)) ??
    betterSideBy(groups, (_, group, side) => -blanksTo(group, side)) ??
    betterSideBy(groups, ([name]) => Number(name?.exists === true && !COMMON_FILES.test(name.text))) ??
    betterSideBy(groups, introduces);
  const owners = inParagraph.map((side, index) => side && groups[index]?.[side][0]);
  const byParagraph = !owners.includes(undefined) && new Set(owners).size === owners.length;
  return groups.map((group, index) => {
    const [above, below] = [group.before, group.after].map(([name]) => name && lastPart(name.text));
    const chosen = byParagraph ? inParagraph[index] : (side ?? (above === below ? 'before' : undefined));
    const names = chosen ? group[chosen] : [...group.before, ...group.after];
    return { digests: group.digests, names: haveConflict(group.digests) ? [] : names };
  });
}

export function whyUnpaired(names: readonly NameCandidate[]): string {
  return names.length === 0
    ? noNameMessage()
    : t('It is unclear which file this hash belongs to: {0}.', names.map(({ text }) => text).join(', '));
}

function groupsIn(checksumText: ChecksumText, run: readonly TokenizedLine[]): DigestGroup[] {
  const groups: { digests: LineDigest[]; above: TokenizedLine[]; below: TokenizedLine[] }[] = [];
  let gap: TokenizedLine[] = [];
  for (const line of run) {
    if (line.digests.length === 0) {
      gap.push(line);
      continue;
    }
    const last = groups.at(-1);
    const [name] = nameAmong(checksumText, gap);
    const algorithmHint = labelAbove(gap, line);
    const digests = line.digests.map((token) => ({
      ...token,
      algorithmHint: token.algorithmHint ?? algorithmHint,
      line,
    }));
    const isApart = name !== undefined || isBlank(checksumText.text(line.at - 1));
    const isAside = name !== undefined && isChecksumOrSignatureName(name.text);
    const repeats = last?.digests.slice(-16).some((a) => digests.some((b) => mayShareAlgorithm(a, b)));
    if (last && (appearanceScoreOf(name) < Weight.bare || (isAside && !repeats)) && !(repeats && isApart))
      last.digests.push(...digests);
    else {
      if (last) last.below = gap;
      groups.push({ digests, above: gap, below: [] });
    }
    gap = [];
  }
  const last = groups.at(-1);
  if (last) last.below = gap;
  return groups.map(({ digests, above, below }) => ({
    digests,
    before: nameAmong(checksumText, above.toReversed()),
    after: nameAmong(checksumText, below),
  }));
}

/** Returns the most likely name in these lines, which have no digests and are ordered nearest first. */
function nameAmong(checksumText: ChecksumText, lines: readonly TokenizedLine[]): NameCandidate[] {
  let best: NameCandidate[] = [];
  let bestRank = 0;
  for (const [distance, line] of lines.slice(0, 40).entries()) {
    const names = likeliestNames(line.nameGroups[0] ?? []);
    const [name] = names;
    if (!name) continue;
    // A name in a sentence counts only if the sentence introduces the digest.
    const words = name.weight >= Weight.setOff ? 0 : wordsBesideNames(line);
    const leadsUp = name.weight >= Weight.cited && distance < 2 && (words <= 2 || /:\W*$/.test(line.text));
    if (words > 0 && !leadsUp) continue;
    // To break ties, prefer a `File:` field, then a name on its own, and then a name after a label or among other
    // words.
    const isField = /^\W*(?:file(?:[ _]?name)?|(?:full ?)?path)\W*[:=]/i.test(line.text);
    const isOnItsOwn = !leadOf(checksumText, name.span).includes('w') && (name.exists || !name.text.includes(' '));
    const rank = 4 * appearanceScoreOf(name) + (isField ? 2 : Number(isOnItsOwn || /^\W*name\W*[:=]/i.test(line.text)));
    const [currentBest] = best;
    const outranksCurrent =
      currentBest && likeliestNames([{ ...currentBest, weight: name.weight }, name]).every((other) => other === name);
    if (rank > bestRank || (rank === bestRank && outranksCurrent)) [best, bestRank] = [names, rank];
  }
  return best;
}

/**
 * Returns the algorithm named on the line above, as in "Algorithm: BLAKE3" or a certutil title in an unknown language.
 */
function labelAbove(gap: readonly TokenizedLine[], { at, digests }: TokenizedLine): DigestToken['algorithmHint'] {
  const above = gap.at(-1);
  const [label, other] = above?.at === at - 1 && wordsBesideNames(above) <= 3 ? labelsOf(above, 0) : [];
  return label && !other && digests.every((token) => fitsAlgorithm(token, label.algorithmHint))
    ? label.algorithmHint
    : undefined;
}

/** Returns the side with the higher total score over all the groups, or `undefined` for a tie. */
function betterSideBy(
  groups: readonly DigestGroup[],
  score: (names: readonly NameCandidate[], group: DigestGroup, side: Side) => number,
): Side | undefined {
  const lead = groups.reduce(
    (sum, group) => sum + score(group.before, group, 'before') - score(group.after, group, 'after'),
    0,
  );
  if (lead === 0) return undefined;
  return lead > 0 ? 'before' : 'after';
}

/** Checks whether two digests may use the same algorithm. One file cannot have two digests of one algorithm. */
export function mayShareAlgorithm(a: LineDigest, b: LineDigest): boolean {
  const [first, second] = [a, b].map(({ algorithmHint, line }) => (algorithmHint ?? line.implied)?.algorithms?.[0]);
  return a.text.length === b.text.length && (!first || !second || first === second);
}

/** Checks whether the digests conflict, so that they cannot all belong to one file. */
export function haveConflict(digests: readonly LineDigest[]): boolean {
  return digests.some((a, position) =>
    digests.slice(Math.max(0, position - 16), position).some((b) => mayShareAlgorithm(a, b) && a.text !== b.text),
  );
}
