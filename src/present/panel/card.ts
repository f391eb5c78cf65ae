// Builds the view of a card: its hashes, and how they compare with the hash that the user expects.
import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { joinNotes } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { describeMatch, judgeAmong, judgeWithContent, type Judgement } from '../../digests/compare-pasted';
import { differenceOf, shownHash } from './cells';
import { banner, outOfDateBanner, outOfDateReason, type KindSpecificView } from './common';
import { iconForFile } from './file-icons';
import type { Card, DisplayOptions, Freshness } from './result';
import type { Banner, HashLine, VerdictView } from './view';

export function viewOfCard(card: Card, freshness: Freshness, { isUpperCase }: DisplayOptions): KindSpecificView {
  const outOfDate = freshness.isUnproven
    ? t('This result may be out of date. Check again.')
    : outOfDateReason(freshness);
  const judgement = outOfDate === undefined ? compareWithExpected(card) : undefined;
  const comparison = judgement && describeJudgement(card, judgement);
  const judged = judgement && 'algorithm' in judgement && !judgement.isOfContent ? judgement : undefined;
  const actual = judged && card.digests[judged.algorithm];
  const mark = judged?.outcome === 'match' ? banner('good', t('matches')) : banner('bad', t('mismatch'));

  const lines = unique([...card.algorithms, ...(judged ? [judged.algorithm] : [])]).map((algorithm): HashLine => {
    const digest = card.digests[algorithm];
    return {
      algorithm,
      label: labelOfLine(card, algorithm),
      text: digest ? shownHash(algorithm, digest, isUpperCase) : undefined,
      reason: card.reasons[algorithm] ?? (card.phase === 'running' ? '…' : t('not computed')),
      mark: actual && algorithm === judged.algorithm ? mark : undefined,
    };
  });
  if (judgement?.outcome === 'match' && judgement.isOfContent)
    lines.push(lineOfContent(card, judgement.algorithm, isUpperCase));
  const difference =
    judged?.outcome === 'mismatch' && actual
      ? differenceOf(judged.algorithm, judged.expected, actual, isUpperCase)
      : undefined;
  return {
    icon: { file: iconForFile(card.title), text: 'symbol-text', folder: 'folder' }[card.source],
    size: card.size,
    banner: outOfDate === undefined ? undefined : outOfDateBanner(outOfDate, true),
    brief: comparison,
    verdict: card.isVerification && comparison ? verdictOf(comparison) : undefined,
    body: {
      kind: 'hashes',
      lines,
      isOutOfDate: outOfDate !== undefined,
      expected: card.expected,
      comparison,
      difference,
    },
  };
}

function lineOfContent({ content }: Card, algorithm: string, isUpperCase: boolean): HashLine {
  return {
    algorithm,
    label: t('Unpacked'),
    text: shownHash(algorithm, content?.digests[algorithm] ?? '', isUpperCase),
    isOfContent: true,
    mark: banner('good', t('matches')),
  };
}

/** Compares the card's hashes with the expected hash. Returns `undefined` if no expected hash has been entered. */
export function compareWithExpected(card: Card, expected = card.expected): Judgement | undefined {
  if (expected.trim() === '') return undefined;
  if (card.fixedLabel === undefined) return judgeWithContent(expected, card.digests, card.size, card.content);
  const digests = Object.entries(card.digests).flatMap(([id, digest]) => (digest ? [[id, digest] as const] : []));
  return digests.length > 0
    ? judgeAmong(expected, Object.fromEntries(digests))
    : { outcome: 'needs', algorithms: card.algorithms };
}

export function labelOfLine({ fixedLabel = '{0}' }: Card, algorithm: string): string {
  return fixedLabel.replace('{0}', labelOf(algorithm));
}

export function mismatchAdvice(): string {
  return t(
    'Do not use this file. Download it again, or restore it from a backup. If it still does not match, tell the publisher.',
  );
}

function verdictOf(comparison: Banner): VerdictView | undefined {
  if (comparison.tone === 'bad') return { ...comparison, word: t('Does not match'), text: mismatchAdvice() };
  if (comparison.tone !== 'good') return undefined;
  const text = t('If you trust the source of the hash, you can use the file.');
  return { ...comparison, word: t('Matches'), text };
}

function describeJudgement(card: Card, judgement: Judgement): Banner {
  const differs = (algorithm: string, note?: string): Banner =>
    banner('bad', joinNotes(t('The {0} hash does not match.', labelOfLine(card, algorithm)), note) ?? '');
  switch (judgement.outcome) {
    case 'invalid':
      return banner('quiet', judgement.note);
    case 'match':
      return banner('good', describeMatch(labelOfLine(card, judgement.algorithm), judgement.isOfContent));
    case 'inconclusive': {
      const [, reason = judgement.note] = Object.entries(card.reasons).find(([id]) => id.startsWith('s3etag')) ?? [];
      return banner('warning', reason);
    }
    case 'mismatch': {
      const reason = card.reasons[judgement.algorithm];
      if (reason !== undefined) return banner('warning', `${labelOf(judgement.algorithm)}: ${reason}`);
      return differs(judgement.algorithm, judgement.note);
    }
    case 'needs': {
      const { ruledOut } = judgement;
      const hasStopped = card.phase === 'failed' || card.phase === 'cancelled';
      if (hasStopped && judgement.isOfContent && ruledOut === undefined)
        return banner('warning', t('The compressed file does not match, and its unpacked content was not checked.'));
      if (hasStopped)
        return ruledOut === undefined ? banner('warning', t('Not checked: the file was not read.')) : differs(ruledOut);
      if (judgement.isOfContent)
        return banner('quiet', t('The compressed file does not match. Trying its unpacked content…'));
      if (ruledOut === undefined) return banner('quiet', t('Waiting for the hash…'));
      return banner('quiet', t('No match as {0}. Trying other kinds of hash…', labelOf(ruledOut)));
    }
  }
}
