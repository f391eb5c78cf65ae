import { t } from '@vscode/l10n';
import { isProofWhenGuessed, weakGuessNote, withPartSizes, type Candidate } from './candidates';
import { requireAlgorithm } from './catalogue';
import { bytesOf, decodings } from './encodings';
import { ANY_ETAG, inconclusiveEtag } from './etag';
import { bareDigest, readPasted } from './pasted';

export type Judgement =
  | { readonly outcome: 'invalid'; readonly note: string }
  | { readonly outcome: 'inconclusive'; readonly expected: string; readonly note: string }
  | { readonly outcome: 'needs'; readonly algorithms: readonly string[]; readonly ruledOut?: string }
  | { readonly outcome: 'match'; readonly algorithm: string }
  | { readonly outcome: 'mismatch'; readonly algorithm: string; readonly expected: string; readonly note?: string };

/** An algorithm with no value for the input is present as `null`. */
export type KnownDigests = Readonly<Partial<Record<string, string | null>>>;

/** Compares a pasted digest with what is known of a file, and says what else would have to be computed. */
export function judge(pastedText: string, digests: KnownDigests, size?: number): Judgement {
  const pasted = readPasted(pastedText);
  if ('error' in pasted) return { outcome: 'invalid', note: pasted.error };
  const { isStated } = pasted;
  const candidates = pasted.candidates.flatMap((candidate) => withPartSizes(candidate, size));
  const matches = candidates.filter(({ algorithm, digest }) => digests[algorithm.id] === digest);
  const proof = matches.find(({ algorithm }) => isStated || isProofWhenGuessed(algorithm));
  if (proof) return { outcome: 'match', algorithm: proof.algorithm.id };

  const [likeliest] = candidates as [Candidate];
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

/** For keyed and seeded results, whose algorithm the user chose and whose length may be unusual. */
export function judgeAmong(pastedText: string, digests: Readonly<Record<string, string>>): Judgement {
  const readings = decodings(bareDigest(pastedText));
  const comparable = Object.entries(digests).flatMap(([id, digest]) => {
    const actual = bytesOf(requireAlgorithm(id), digest);
    const expected = readings.find(({ length }) => length === actual.length);
    return expected ? [{ id, expected, isSame: expected.every((byte, index) => byte === actual[index]) }] : [];
  });
  const best = comparable.find(({ isSame }) => isSame) ?? comparable[0];
  if (!best) return { outcome: 'invalid', note: t('This is not a value of the same length as the result.') };
  if (best.isSame) return { outcome: 'match', algorithm: best.id };
  const expected = Array.from(best.expected, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return { outcome: 'mismatch', algorithm: best.id, expected };
}
