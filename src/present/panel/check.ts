// Builds the view of one file's verification: the verdict, its source, and what to do next.
import { t } from '@vscode/l10n';
import { labelOf } from '../../digests/catalogue';
import { actualDigestOf } from '../../verify';
import type { FileView } from '../file';
import { isDiscreditedMatch } from '../summary';
import { mismatchAdvice } from './card';
import { differenceOf } from './cells';
import { banner, checkAgain, conclusionOf, signatureOf, outOfDateReason, type KindSpecificView } from './common';
import { iconForFile } from './file-icons';
import type { Check, FileCheckResult, DisplayOptions, Freshness } from './result';
import type { PanelAction, CheckBody, SignatureView, Tone, VerdictView } from './view';

interface Answer {
  readonly verdict: VerdictView;
  readonly advice?: string | undefined;
  readonly actions?: readonly PanelAction[];
}

export function checkResultOf({
  verdict,
  decidedBy,
  path = '',
  sourceName,
  row,
  signature,
}: FileView): FileCheckResult {
  return {
    verdict,
    listName: sourceName,
    listPath: path,
    entry: row && {
      line: row.entry.digestSpan.line,
      algorithm: row.algorithm.id,
      expected: row.expected,
      actual: actualDigestOf(row),
    },
    isBySignature: decidedBy === 'signature',
    isInName: decidedBy === 'crcInName',
    isInStore: decidedBy === 'store',
    isUnpacked: row?.isUnpacked,
    isListVoid: isDiscreditedMatch(row, signature),
  };
}

export function viewOfCheck(check: Check, freshness: Freshness, { isUpperCase }: DisplayOptions): KindSpecificView {
  const result = check.phase === 'done' ? check.result : undefined;
  const outOfDate = outOfDateReason(freshness);
  const answer = result && (outOfDate === undefined ? answerTo(check, result) : outOfDateAnswer(outOfDate));
  const entry = result?.entry;
  return {
    icon: iconForFile(check.title),
    size: check.size,
    banner: result ? undefined : conclusionOf(check, freshness),
    verdict: answer?.verdict,
    brief: answer && { ...answer.verdict, text: answer.verdict.word },
    actions: answer?.actions ?? [],
    body: {
      kind: 'check',
      isOutOfDate: outOfDate !== undefined,
      source: result && sourceOf(result),
      difference:
        entry?.actual === undefined
          ? undefined
          : differenceOf(entry.algorithm, entry.expected, entry.actual, isUpperCase),
      advice: answer?.advice,
    },
  };
}

function sourceOf({
  isInName,
  isInStore,
  isBySignature,
  listPath,
  listName,
  entry,
}: FileCheckResult): CheckBody['source'] {
  if (isInName || isInStore || listPath === '') return undefined;
  if (!entry) {
    const label = isBySignature ? t('Signature') : t('Checksum file');
    return { label, link: { id: 'openSource', label: listName }, algorithm: undefined };
  }
  const link = { id: 'openSource', label: t('{0}, line {1}', listName, entry.line + 1) } as const;
  return { label: t('Listed in'), link, algorithm: labelOf(entry.algorithm) };
}

function verdictView(tone: Tone, word: string, text: string): VerdictView {
  return { ...banner(tone, text), word };
}

function outOfDateAnswer(text: string): Answer {
  return { verdict: { tone: 'warning', icon: 'sync', word: t('Out of date'), text, action: checkAgain() } };
}

function answerTo(check: Check, result: FileCheckResult): Answer {
  const { title: name, hasTree } = check;
  const { verdict, listName: list, listPath, isBySignature, isInName, isListVoid } = result;
  const signature = signatureOf(check);
  const notChecked = (text: string): VerdictView => verdictView('warning', t('Not checked'), text);
  const notTrusted = (text: string): VerdictView =>
    verdictView('bad', signature?.effect === 'rejectedKey' ? signature.brief : t('Not trusted'), text);
  const otherSources = [
    { id: 'verifyHash', label: t('Paste the expected hash…') },
    { id: 'verifyAgainst', label: t('Choose a checksum file…') },
  ] as const;

  if (verdict === 'ok') return answerToMatch(name, result, signature);
  if (listPath === '')
    return { verdict: notChecked(t('No checksum file was found that lists {0}', name)), actions: otherSources };
  if (isListVoid)
    return {
      verdict: notTrusted(
        t('Do not use {0} yet. It matches {1}, but that checksum file cannot be trusted.', name, list),
      ),
    };
  if (isBySignature) {
    if (verdict === 'failed')
      return {
        verdict: verdictView('bad', t('Does not match'), t('{0} does not match the signature {1}.', name, list)),
      };
    const text = t('{0} has no trusted signature.', name);
    if (signature?.effect === 'unconfirmed') return { verdict: verdictView('warning', signature.brief, text) };
    return { verdict: signature?.tone === 'bad' ? notTrusted(text) : notChecked(text) };
  }
  if (verdict === 'failed') {
    const differs = verdictView('bad', t('Does not match'), t('{0} does not match {1}.', name, list));
    if (!hasTree) return { verdict: differs, advice: mismatchAdvice() };
    const advice = t(
      'This file has an integrity tree, so Hashwright can find the damaged parts and repair them from other copies.',
    );
    return { verdict: differs, advice, actions: [{ id: 'locateDamage', label: t('Locate Damage') }] };
  }
  return {
    verdict: notChecked(t('{0} could not be checked against {1}.', name, list)),
    advice:
      isInName === true || result.isUnpacked === true
        ? undefined
        : t("Download the checksum file again, or copy the hash from the publisher's page."),
    actions: otherSources,
  };
}

/** Describes a match. It is shown in green only if there is no signature, or the signature is trusted. */
function answerToMatch(
  name: string,
  { listName, isInName, isInStore }: FileCheckResult,
  signature: SignatureView | undefined,
): Answer {
  const text = t('{0} matches {1}.', name, listName);
  if (signature?.effect === 'trusted') {
    const signed = t('Signed by {0}, and your file matches.', signature.trustedName ?? '');
    return { verdict: { ...verdictView('good', t('Matches, trusted signer'), signed), icon: signature.icon } };
  }
  if (signature?.effect === 'unconfirmed')
    return { verdict: { ...verdictView('warning', t('Matches, signer not confirmed'), text), icon: signature.icon } };
  if (signature?.effect === 'unchecked')
    return { verdict: verdictView('warning', t('Matches, signature not checked'), text) };
  // No advice is needed here, because a store adds its own note about what a match proves.
  if (isInStore) return { verdict: verdictView('good', t('Matches'), text) };
  const advice = isInName
    ? t('This check detects accidental damage, but not a change that someone made on purpose.')
    : t('If you trust the source of {0}, you can use the file.', listName);
  return { verdict: verdictView('good', t('Matches'), text), advice };
}
