import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { joinNotes } from '../common/text';
import { isProofWhenGuessed, weakGuessNote, withPartSizes, type DigestCandidate } from './candidates';
import { requireAlgorithm } from './catalogue';
import { bytesOf, decodings } from './encodings';
import { ANY_ETAG, inconclusiveEtag } from './etag';
import { bareDigest, readPasted, type Pasted } from './pasted';
import { algorithmsLongerThan, onlyTheStartMessage, possibleStart } from './shortened';

export type Judgement = JudgementOfBytes & {
  /** True if the result is about the unpacked content of a compressed file. */
  readonly isOfContent?: true;
};

type JudgementOfBytes =
  | { readonly outcome: 'invalid'; readonly note: string }
  | { readonly outcome: 'inconclusive'; readonly expected: string; readonly note: string }
  | { readonly outcome: 'needs'; readonly algorithms: readonly string[]; readonly ruledOut?: string }
  | { readonly outcome: 'match'; readonly algorithm: string }
  | { readonly outcome: 'mismatch'; readonly algorithm: string; readonly expected: string; readonly note?: string };

/** Digests by algorithm id. An algorithm that has no value for this input is `null`. */
export type KnownDigests = Readonly<Partial<Record<string, string | null>>>;

export function knownDigestsOf(algorithms: readonly string[], { digests }: { digests: KnownDigests }): KnownDigests {
  return Object.fromEntries(algorithms.map((id) => [id, digests[id] ?? null]));
}

/** Compares a pasted hash with the known digests of a file, or says which further digests must be computed first. */
export function judge(pastedText: string, digests: KnownDigests, size?: number): Judgement {
  const pasted = readPasted(pastedText);
  const whole = judgeAsWhole(pasted, digests, size);
  const isSettled =
    whole.outcome === 'match' || whole.outcome === 'inconclusive' || ('isStated' in pasted && pasted.isStated);
  const start = isSettled ? undefined : possibleStart(pastedText);
  if (start === undefined) return whole;

  const longer = Object.entries(digests).find(([, digest]) => digest !== start && digest?.startsWith(start));
  if (longer) {
    const note = onlyTheStartMessage(longer[0]);
    return whole.outcome === 'invalid'
      ? { outcome: 'invalid', note }
      : { outcome: 'inconclusive', expected: start, note };
  }
  // The most likely algorithm is tried alone first, because it usually matches.
  const unknown = algorithmsLongerThan(start).filter((id) => digests[id] === undefined);
  if (unknown.length === 0 || (whole.outcome === 'needs' && whole.ruledOut === undefined)) return whole;
  if (whole.outcome === 'needs') return { ...whole, algorithms: unique([...whole.algorithms, ...unknown]) };
  if (whole.outcome === 'mismatch') return { outcome: 'needs', algorithms: unknown, ruledOut: whole.algorithm };
  return { outcome: 'needs', algorithms: unknown };
}

/** The known digests of a compressed file's unpacked content. */
export interface KnownContent {
  readonly digests: KnownDigests;
  readonly size?: number | undefined;
  /** Why it could not be unpacked. */
  readonly failure?: string | undefined;
}

/** Merges in the digests from another read of the content. */
export function withContent(known: KnownContent | undefined, found: KnownContent | undefined): KnownContent {
  return { ...known, ...found, digests: { ...known?.digests, ...found?.digests } };
}

/** Like `judge`, but if a compressed file does not match, the hash is also compared with its unpacked `content`. */
export function judgeWithContent(
  pastedText: string,
  digests: KnownDigests,
  size: number | undefined,
  content: KnownContent | undefined,
): Judgement {
  const own = judge(pastedText, digests, size);
  if (own.outcome !== 'mismatch' || !content) return own;
  const differs = (note: string): Judgement => ({ ...own, note: joinNotes(own.note, note) ?? note });
  const inner = judge(pastedText, content.digests, content.size);
  if (inner.outcome === 'match') return { ...inner, isOfContent: true };
  if (content.failure !== undefined)
    return differs(t('The file could not be unpacked to check its content. {0}', content.failure));
  if (inner.outcome === 'needs') return { ...inner, isOfContent: true };
  return inner.outcome === 'mismatch' ? differs(t('The unpacked content does not match either.')) : inner;
}

export function describeMatch(label: string, isOfContent = false): string {
  return isOfContent
    ? t('The {0} hash matches the content of this compressed file after unpacking.', label)
    : t('The {0} hash matches.', label);
}

function judgeAsWhole(pasted: Pasted, digests: KnownDigests, size: number | undefined): Judgement {
  if ('error' in pasted) return { outcome: 'invalid', note: pasted.error };
  const { isStated } = pasted;
  const candidates = pasted.candidates.flatMap((candidate) => withPartSizes(candidate, size));
  const matches = candidates.filter(({ algorithm, digest }) => digests[algorithm.id] === digest);
  const proof = matches.find(({ algorithm }) => isStated || isProofWhenGuessed(algorithm));
  if (proof) return { outcome: 'match', algorithm: proof.algorithm.id };

  const [likeliest] = candidates as [DigestCandidate];
  const unknown = candidates.map(({ algorithm }) => algorithm.id).filter((id) => digests[id] === undefined);
  if (pasted.candidates[0]?.algorithm === ANY_ETAG) {
    return unknown.length > 0
      ? { outcome: 'needs', algorithms: unknown }
      : { outcome: 'inconclusive', expected: likeliest.digest, note: inconclusiveEtag() };
  }
  if (unknown[0] === likeliest.algorithm.id) return { outcome: 'needs', algorithms: [unknown[0]] };
  if (unknown.length > 0) return { outcome: 'needs', algorithms: unknown, ruledOut: likeliest.algorithm.id };
  const mismatch = { outcome: 'mismatch', algorithm: likeliest.algorithm.id, expected: likeliest.digest } as const;
  return matches[0] ? { ...mismatch, note: weakGuessNote(matches[0].algorithm) } : mismatch;
}

/**
 * Compares a pasted hash with keyed or seeded results, whose algorithm the user chose and whose length may be unusual.
 */
export function judgeAmong(pastedText: string, digests: Readonly<Record<string, string>>): Judgement {
  const readings = decodings(bareDigest(pastedText));
  const comparable = Object.entries(digests).flatMap(([id, digest]) => {
    const actual = bytesOf(requireAlgorithm(id), digest);
    const expected = readings.find(({ length }) => length === actual.length);
    return expected ? [{ id, expected, isSame: expected.every((byte, index) => byte === actual[index]) }] : [];
  });
  const best = comparable.find(({ isSame }) => isSame) ?? comparable[0];
  if (!best) return { outcome: 'invalid', note: t('This hash does not have the same length as the result.') };
  if (best.isSame) return { outcome: 'match', algorithm: best.id };
  const expected = Array.from(best.expected, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return { outcome: 'mismatch', algorithm: best.id, expected };
}
