import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { requireRead, verify, selectNothing } from '../../verify';
import { activeFile, baseName } from '../documents';
import { createHost, policyAt, targetAt } from '../checksum-document';
import { rerunCommand } from '../panel/rerun';
import { describeFolder } from '../panel/inputs';
import type { Services } from '../services';

/** Shows in the panel who signed a checksum file. The files that it lists are not read. */
export async function showSignature(
  { fileSystems, panel, keys }: Services,
  [given]: readonly unknown[],
): Promise<void> {
  const uri = given instanceof vscode.Uri ? given : activeFile();
  if (!uri || !fileSystems.isOnFileSystem(uri)) return;
  const fileSystem = fileSystems.of(uri);
  const title = t('Signature of {0}', baseName(uri));
  const item = panel.addCheck({
    uri,
    title,
    subtitle: describeFolder(uri),
    again: rerunCommand('showSignature', [uri]),
  });
  item.recheck = () =>
    item.run(async (work) => {
      const target = { ...(await targetAt(fileSystem, uri)), select: selectNothing };
      const policy = policyAt(fileSystem, uri, { trust: keys.trust });
      const { report, dependencies } = requireRead(
        await verify(createHost(fileSystem, fileSystem.cachedBackend()), target, policy, work),
      ).evidence;
      item.setDependencies([target.state, ...dependencies]);
      item.showSignature(report.signature);
      const text =
        report.signature.status === 'none'
          ? t('Not signed')
          : t('This shows only the signature. It does not show whether your files match.');
      item.update({ conclusion: { tone: 'quiet', text } });
    });
  await item.recheck();
}
