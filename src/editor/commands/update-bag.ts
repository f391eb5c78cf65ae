import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { describeDecay } from '../../checksums/verifying/decay';
import { updateList } from '../../upkeep/update';
import { baseName, parentOf } from '../documents';
import { whereIs } from '../inline/source';
import { backOut, inert, warn, withProgress } from '../messages';
import type { Services } from '../services';
import { reportOmissions } from './create-checksum-file';

/** A bag's files hold each other's digests, so they cannot wait in the editor to be reviewed. */
export async function updateBagAt(services: Services, uri: vscode.Uri): Promise<void> {
  const [place, name] = [services.places.of(uri), baseName(parentOf(uri))];
  const { path, folder } = whereIs(place, uri);
  const question = t('Rewrite the manifests and bag-info.txt of {0} to fit its files as they are now?', name);
  if (!(await vscode.window.showWarningMessage(inert(question), { modal: true }, t('Update')))) backOut();
  const result = await withProgress(t('Checking {0}…', name), (work) => updateList(place.fresh(), path, work));
  const { updated, moved, removed, added, skipped, problems, possibleDecay, notes } = result;
  const summary = t(
    'Updated: {0}. Moved: {1}. Removed: {2}. Added: {3}.',
    updated.length,
    moved.length,
    removed.length,
    added.length,
  );
  const omissions = [...skipped, ...problems.map(({ message }) => ({ name, message }))].map(({ name, message }) => ({
    path,
    name,
    reason: message,
  }));
  reportOmissions(services, place, folder, [summary, ...notes].join(' '), { omissions, leftOut: [] });
  for (const decay of describeDecay(possibleDecay))
    warn(`${decay}. ${t('The old digests were kept. Restore from a backup, unless the change was meant.')}`);
}
