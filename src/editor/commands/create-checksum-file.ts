import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { planChecksumFiles, type ChecksumFilePlan } from '../../checksums/writing/create';
import { conventionalName } from '../../checksums/writing/write';
import { formatCount } from '../../common/text';
import { requireAlgorithm } from '../../digests/catalogue';
import { existingOf, relativeName } from '../../engine/disk/disk';
import { describeLeftOut, namesLeftOut } from '../../engine/filter';
import { remindersToSign } from '../../signatures/beside';
import { writeChecksumFiles } from '../../update/create';
import type { FileSystemContext } from '../engines/file-system-context';
import { confirmReplacing, showInfo, showWarning, withProgress, type NotificationAction } from '../messages';
import { ask, choose, pickAlgorithm, targetFolders } from '../pickers';
import type { Services } from '../services';
import { chosenFilter, setting } from '../settings';
import { locateSelection } from './selected';

export async function createChecksumFile(services: Services, args: readonly unknown[]): Promise<void> {
  const uris = await targetFolders(args, t('Create Checksum File'));
  const { fileSystem, paths, folder } = await locateSelection(services.fileSystems, uris);
  const { disk } = fileSystem.backend;

  const title = t('Create Checksum File');
  const { format, isOnePerFile } = await choose(title, [
    { label: 'GNU', description: t('HASH  NAME, as sha256sum writes it'), format: 'gnu', isOnePerFile: false },
    { label: 'BSD', description: t('SHA256 (NAME) = HASH'), format: 'bsd', isOnePerFile: false },
    { label: 'SFV', description: t('NAME CRC; always CRC-32'), format: 'sfv', isOnePerFile: false },
    { label: t('One checksum file for each file'), description: 'NAME.sha256', format: 'gnu', isOnePerFile: true },
  ]);
  const algorithm = format === 'sfv' ? requireAlgorithm('crc32') : await pickAlgorithm(title);
  const name = isOnePerFile
    ? undefined
    : await ask(
        { title, prompt: t('The name of the new file'), value: conventionalName(format, algorithm) },
        readFileName,
      );
  const output = name === undefined ? undefined : disk.path.join(folder, name);
  // Only files that the user agreed to replace may be replaced. A file that appears after the question is not.
  const replaceable = new Set<string>();
  const confirm = async (targets: string[]): Promise<void> => {
    const existing = await existingOf(disk, targets);
    await confirmReplacing(existing.map((path) => relativeName(disk.path, folder, path)));
    for (const path of existing) replaceable.add(path);
  };
  if (output !== undefined) await confirm([output]);

  const options = {
    paths,
    algorithms: [algorithm],
    format,
    honourGitignore: setting('honourGitignore'),
    filter: chosenFilter(disk.path),
  };
  const {
    outputs,
    files: count,
    omissions,
    leftOut,
  } = await withProgress(t('Hashing…'), (work) =>
    output === undefined
      ? planChecksumFiles(fileSystem.backend, { ...work, ...options })
      : writeChecksumFiles(fileSystem.backend, {
          ...work,
          ...options,
          outputs: [output],
          mayReplace: replaceable.has(output),
        }),
  );
  if (output === undefined) {
    await confirm(outputs.map(({ path }) => path));
    await withProgress(t('Writing…'), async ({ signal }) => {
      for (const { path, pieces } of outputs) {
        signal.throwIfAborted();
        await disk.replace(path, pieces, replaceable.has(path) ? undefined : 'absent');
      }
    });
  }
  if (output !== undefined && count > 0) {
    await vscode.commands.executeCommand('vscode.open', fileSystem.uriOf(output));
    for (const note of await remindersToSign(disk, output)) showWarning(note);
  }
  reportOmissions(
    services,
    fileSystem,
    folder,
    count > 0
      ? t('Checksums written: {0}.', formatCount(count))
      : t('No files were found, so no checksum file was written.'),
    { omissions, leftOut },
  );
}

export function reportOmissions(
  { panel }: Services,
  fileSystem: FileSystemContext,
  folder: string,
  outcome: string,
  { omissions, leftOut }: Pick<ChecksumFilePlan, 'omissions' | 'leftOut'>,
  action?: NotificationAction,
): void {
  const summary = [outcome, ...describeLeftOut(namesLeftOut(fileSystem.backend.disk.path, folder, leftOut))].join(' ');
  if (omissions.length === 0) {
    showInfo(summary, action);
    return;
  }
  const text = `${summary} ${t('Files skipped: {0}.', formatCount(omissions.length))}`;
  const heading = { uri: fileSystem.uriOf(folder), title: t('Skipped files'), subtitle: folder, again: undefined };
  const table = panel.addTable(heading, 'verification');
  table.replaceRows(
    omissions.map(({ path, name, reason }) => ({
      status: 'skipped',
      name: name ?? relativeName(fileSystem.backend.disk.path, folder, path),
      note: reason,
    })),
  );
  table.update({ phase: 'done', conclusion: { tone: 'warning', text } });
  showWarning(text, action);
}

function readFileName(text: string): string {
  if (/^\.*$|[\\/]/.test(text.trim())) throw new Error(t('Enter a file name without a folder.'));
  return text.trim();
}
