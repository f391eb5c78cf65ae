import { t } from '@vscode/l10n';
import { joinNotes } from '../common/text';
import { labelOf } from '../digests/catalogue';
import { judge, judgeAmong, type Judgement } from '../digests/judge';
import type { Banner, Card } from './messages';

export function judgeCard(card: Card, expected: string): Judgement | undefined {
  if (expected.trim() === '') return undefined;
  if (card.fixedLabel === undefined) return judge(expected, card.digests);
  const known = Object.entries(card.digests).flatMap(([id, digest]) => (digest ? [[id, digest] as const] : []));
  return known.length > 0
    ? judgeAmong(expected, Object.fromEntries(known))
    : { outcome: 'needs', algorithms: card.algorithms };
}

export function rowLabel({ fixedLabel = '{0}' }: Card, algorithm: string): string {
  return fixedLabel.replace('{0}', labelOf(algorithm));
}

/** A digest of what the file used to be is no ground for a verdict. */
export function verdictOf(card: Card, judgement: Judgement): Banner {
  if (judgement.outcome === 'invalid') return { tone: 'quiet', text: judgement.note };
  if (card.isStale) return { tone: 'warning', text: t('Not compared: the file has changed since it was read.') };
  if (judgement.outcome === 'match')
    return { tone: 'good', text: t('Match: this is its {0}.', rowLabel(card, judgement.algorithm)) };
  if (judgement.outcome === 'mismatch') {
    const reason = card.reasons[judgement.algorithm];
    if (reason !== undefined) return { tone: 'warning', text: `${labelOf(judgement.algorithm)}: ${reason}` };
    return {
      tone: 'bad',
      text: joinNotes(t('No match: its {0} is different.', rowLabel(card, judgement.algorithm)), judgement.note) ?? '',
    };
  }
  const isStopped = card.phase === 'failed' || card.phase === 'cancelled';
  if (judgement.ruledOut === undefined)
    return {
      tone: 'quiet',
      text: isStopped ? t('Not compared: the file was not read.') : t('Waiting for the digest…'),
    };
  const different = t('No match: its {0} is different.', labelOf(judgement.ruledOut));
  return {
    tone: isStopped ? 'bad' : 'warning',
    text: isStopped ? different : `${different} ${t('Trying other algorithms of that length…')}`,
  };
}
