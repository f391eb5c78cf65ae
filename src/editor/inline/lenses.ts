// The line on top of a checksum file.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isBagItManifest } from '../../checksums/reading/file-name';
import { formatCount, joinNotes, visible } from '../../common/text';
import { headlineOf, type Headline } from '../../present/headline';
import { describeFormat } from '../../present/summary';
import { baseName } from '../documents';
import { inertLabel } from '../messages';
import { viewOf } from '../signature-view';
import type { DocumentCheck } from './document-check';
import { offerOfBase } from './source';

const ICONS: Record<Headline['gist'], string> = {
  matches: 'pass-filled',
  differs: 'error',
  changed: 'sync',
  unsure: 'warning',
  open: 'info',
};

/** What is known, which leads to the line that matters; then what can be done; then the notes. */
export function lensesFor(check: DocumentCheck): vscode.CodeLens[] {
  const { document, place, progress, failure } = check;
  const lens = (title: string, tooltip: string, command: string, ...args: unknown[]): vscode.CodeLens =>
    new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
      title,
      tooltip,
      command: command && `hashwright.${command}`,
      arguments: [document.uri, ...args],
    });
  const told = (icon: string, text: string): string => `$(${icon})\u00a0${inertLabel(text)}`;
  const again = (title: string): vscode.CodeLens =>
    lens(title, t('Reads every listed file again, wherever it is and however large.'), 'verifyInline');
  if (failure !== undefined) return [lens(told('warning', failure), '', ''), again(t('Check again'))];
  if (progress)
    return [
      lens(told('sync', t('Checking… {0}%', Math.floor(progress.fraction * 100))), '', ''),
      lens(t('Cancel'), '', 'cancelInline'),
    ];
  const outcome = check.latest;
  if (!outcome) return [lens(told('circle-large-outline', t('Not checked yet')), '', ''), again(t('Check now'))];

  const { report } = outcome.evidence;
  const { text, gist, lead } = headlineOf(outcome);
  const line = lead?.entry.digestSpan.line ?? report.list.problems[0]?.line;
  const tooltip =
    joinNotes(line === undefined ? undefined : t('Go to line {0}.', line + 1), describeFormat(report.list)) ?? '';
  const { held } = report.counts;
  const offer = offerOfBase(place, document.uri, report);
  const verdict = lens(told(ICONS[gist], text), tooltip, line === undefined ? '' : 'revealLine', line);
  const isOfBag =
    isBagItManifest(baseName(document.uri)) && report.rows.some(({ name }) => /^(?:data\/|bagit\.txt$)/.test(name));
  const view = viewOf(check.signature);
  const more = view ? visible([view.advice ?? [], view.details].flat().join(' ')) : '';
  const signed = view ? [lens(told(view.icon, view.headline), more, 'showSignature')] : [];
  // The line may be cut off, and a key's name can be long.
  const action = view?.action ? [lens(view.action.title, view.advice ?? '', view.action.command)] : [];
  return [
    ...(view?.tone === 'bad' ? [...signed, verdict] : [verdict, ...action, ...signed]),
    // Elsewhere a file that differs is more likely wrong than its digest is.
    ...(report.list.embedding?.isSource && report.counts.mismatch > 0
      ? [lens(t('Update the digests'), '', 'updateChecksumFile')]
      : []),
    again(held > 0 ? t('Check all, including the {0} held back', formatCount(held)) : t('Check again')),
    ...(isOfBag ? [lens(t('Check the whole bag'), '', 'verifyBag')] : []),
    ...(offer ? [lens(inertLabel(offer.title), offer.folder, 'useBase', offer.folder)] : []),
    ...report.notes.map((note) => lens(inertLabel(note), note, '')),
  ];
}
