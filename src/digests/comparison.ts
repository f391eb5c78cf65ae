// An expected digest held against what is known of an input. The editor and the panel both derive their verdict here.
import { t } from '@vscode/l10n';
import { joinNotes } from '../common/text';
import { labelOf } from './catalogue';
import { judge, judgeAmong, type Judgement, type KnownDigests } from './judge';

export interface Known {
  readonly algorithms: readonly string[];
  readonly digests: KnownDigests;
  readonly size?: number | undefined;
  /** Why an algorithm has no digest. */
  readonly reasons: Readonly<Partial<Record<string, string>>>;
  /** Set if no other algorithm can be added. `{0}` stands for the algorithm, as in `HMAC-{0}`. */
  readonly fixedLabel?: string | undefined;
  /** The digests are of what the file used to be. */
  readonly isStale: boolean;
  readonly phase: 'running' | 'done' | 'failed' | 'cancelled';
}

export interface Comparison {
  /** `open` while nothing can be said yet. */
  readonly state: 'matches' | 'differs' | 'changed' | 'unchecked' | 'open';
  readonly text: string;
}

export function judgeKnown(known: Known, expected: string): Judgement | undefined {
  if (expected.trim() === '') return undefined;
  if (known.fixedLabel === undefined) return judge(expected, known.digests, known.size);
  const digests = Object.entries(known.digests).flatMap(([id, digest]) => (digest ? [[id, digest] as const] : []));
  return digests.length > 0
    ? judgeAmong(expected, Object.fromEntries(digests))
    : { outcome: 'needs', algorithms: known.algorithms };
}

export function rowLabel({ fixedLabel = '{0}' }: Known, algorithm: string): string {
  return fixedLabel.replace('{0}', labelOf(algorithm));
}

export function compare(known: Known, judgement: Judgement): Comparison {
  const differs = (algorithm: string): string => t('Differs: this is not its {0}.', rowLabel(known, algorithm));
  if (judgement.outcome === 'invalid') return { state: 'open', text: judgement.note };
  if (known.isStale) return { state: 'changed', text: t('Changed since it was checked.') };
  if (judgement.outcome === 'match')
    return { state: 'matches', text: t('Matches: this is its {0}.', rowLabel(known, judgement.algorithm)) };
  if (judgement.outcome === 'inconclusive') {
    const [, reason = judgement.note] = Object.entries(known.reasons).find(([id]) => id.startsWith('s3etag')) ?? [];
    return { state: 'unchecked', text: reason };
  }
  if (judgement.outcome === 'mismatch') {
    const reason = known.reasons[judgement.algorithm];
    if (reason !== undefined) return { state: 'unchecked', text: `${labelOf(judgement.algorithm)}: ${reason}` };
    return { state: 'differs', text: joinNotes(differs(judgement.algorithm), judgement.note) ?? '' };
  }
  if (known.phase === 'failed' || known.phase === 'cancelled') {
    return judgement.ruledOut === undefined
      ? { state: 'unchecked', text: t('Not checked: the file was not read.') }
      : { state: 'differs', text: differs(judgement.ruledOut) };
  }
  const trying =
    judgement.ruledOut &&
    t('This is not its {0}. Trying other algorithms of that length…', labelOf(judgement.ruledOut));
  return { state: 'open', text: trying ?? t('Waiting for the digest…') };
}
