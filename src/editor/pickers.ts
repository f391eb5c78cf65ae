import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../common/collections';
import { messageOf } from '../common/errors';
import { BYTE_ENCODINGS, type ByteEncoding } from '../digests/bytes';
import { ALGORITHMS, type Algorithm, type AlgorithmGroup } from '../digests/catalogue';
import { readPasted } from '../digests/pasted';
import { possibleStart } from '../digests/shortened';
import { digestOnClipboard } from './clipboard';
import { activeFile } from './documents';
import { cancelCommand, escapeNotification } from './messages';

// Prompts and pickers. Each one cancels the command if the user dismisses it.

/**
 * Returns the URIs in a command's arguments. Menus pass the clicked URI and then the whole selection, but a tab's menu
 * passes something else as the second argument.
 */
export function selectedUris([clicked, selected]: readonly unknown[]): vscode.Uri[] {
  const uris = Array.isArray(selected) ? selected.filter((item) => item instanceof vscode.Uri) : [];
  if (uris.length > 0) return uris;
  return clicked instanceof vscode.Uri ? [clicked] : [];
}

export async function pickFiles(
  openLabel: string,
  {
    many = false,
    folders = false,
    title = openLabel,
    near,
  }: { many?: boolean; folders?: boolean; title?: string; near?: vscode.Uri } = {},
): Promise<vscode.Uri[]> {
  const defaultUri = near ?? vscode.workspace.workspaceFolders?.[0]?.uri;
  const picked = await vscode.window.showOpenDialog({
    title: escapeNotification(title),
    openLabel,
    canSelectMany: many,
    canSelectFiles: !folders,
    canSelectFolders: folders,
    ...(defaultUri && { defaultUri }),
  });
  return picked?.length ? picked : cancelCommand();
}

/** Returns the selected files. If there are none, it uses the active file, or else asks the user to pick one. */
export async function targetFiles(
  args: readonly unknown[],
  openLabel: string,
  fits: (uri: vscode.Uri) => boolean = () => true,
): Promise<vscode.Uri[]> {
  const selected = selectedUris(args);
  if (selected.length > 0) return selected;
  const active = activeFile();
  return active && fits(active) ? [active] : pickFiles(openLabel);
}

/**
 * Like `targetFiles`, for a command that works on one file. It throws if several files are selected, instead of using
 * only one of them.
 */
export async function targetFile(
  args: readonly unknown[],
  openLabel: string,
  fits?: (uri: vscode.Uri) => boolean,
): Promise<vscode.Uri> {
  return requireSingleFile(await targetFiles(args, openLabel, fits));
}

export function requireSingleFile(uris: readonly vscode.Uri[]): vscode.Uri {
  if (uris.length > 1)
    throw new Error(
      t('This command works on one file at a time, and {0} are selected. Select one, and try again.', uris.length),
    );
  return itemAt(uris, 0);
}

export async function targetFolders(args: readonly unknown[], openLabel: string): Promise<vscode.Uri[]> {
  const selected = selectedUris(args);
  return selected.length > 0 ? selected : pickFiles(openLabel, { folders: true });
}

export async function choose<const T extends vscode.QuickPickItem>(title: string, items: readonly T[]): Promise<T> {
  return (
    (await vscode.window.showQuickPick(items, {
      title: escapeNotification(title),
      ignoreFocusOut: true,
      matchOnDescription: true,
      matchOnDetail: true,
    })) ?? cancelCommand()
  );
}

/** Asks for text and parses it with `read`. If `read` throws, its message is shown and the input box stays open. */
export async function ask<T>(
  options: vscode.InputBoxOptions & { title: string },
  read: (text: string) => T,
): Promise<T> {
  const validateInput = (text: string): string | undefined => validationError(read, text);
  return read(
    (await vscode.window.showInputBox({
      ...options,
      title: escapeNotification(options.title),
      ignoreFocusOut: true,
      validateInput,
    })) ?? cancelCommand(),
  );
}

export async function askForDigest(title: string): Promise<string> {
  return ask({ title, ...(await digestBoxOptions()) }, requireDigest);
}

/**
 * Like `askForDigest`, but with a button for choosing a checksum file. Returns `undefined` if the user presses that
 * button.
 */
export async function askForDigestOrFile(title: string): Promise<string | undefined> {
  const box = vscode.window.createInputBox();
  const options = await digestBoxOptions();
  const button = { iconPath: new vscode.ThemeIcon('folder-opened'), tooltip: t('Choose a checksum file…') };
  Object.assign(box, {
    ...options,
    placeholder: options.placeHolder,
    title: escapeNotification(title),
    ignoreFocusOut: true,
    buttons: [button],
  });
  box.prompt = `${t('Or choose a checksum file with the button above.')} ${options.prompt}`;
  const answer = await new Promise<{ hash?: string } | undefined>((resolve) => {
    const validate = (): boolean => (box.validationMessage = validationError(requireDigest, box.value)) === undefined;
    box.onDidChangeValue(validate);
    box.onDidAccept(() => {
      if (validate()) resolve({ hash: box.value });
    });
    box.onDidTriggerButton(() => {
      resolve({});
    });
    box.onDidHide(() => {
      resolve(undefined);
    });
    box.show();
  });
  box.dispose();
  return (answer ?? cancelCommand()).hash;
}

async function digestBoxOptions(): Promise<{ prompt: string; value: string; placeHolder: string }> {
  const prompt = t(
    'Paste the hash as the publisher shows it. Hex, Base64 and Base32 all work, with or without a prefix such as "sha256:".',
  );
  return { prompt, value: (await digestOnClipboard()) ?? '', placeHolder: t('Paste the expected hash') };
}

function requireDigest(text: string): string {
  const pasted = readPasted(text);
  // Accept a possible prefix of a hash. The result then says whether the file's hash starts with it.
  if ('error' in pasted && possibleStart(text) === undefined) throw new Error(pasted.error);
  return text;
}

function validationError(read: (text: string) => unknown, text: string): string | undefined {
  try {
    read(text);
    return undefined;
  } catch (error) {
    return escapeNotification(messageOf(error));
  }
}

export async function pickEncoding(title: string): Promise<ByteEncoding> {
  const labels = { utf8: t('Text (UTF-8)'), hex: t('Hex'), base64: 'Base64' };
  return (
    await choose(
      title,
      BYTE_ENCODINGS.map((encoding) => ({ label: labels[encoding], encoding })),
    )
  ).encoding;
}

export async function pickAlgorithm(
  title: string,
  fits: (algorithm: Algorithm) => boolean = () => true,
): Promise<Algorithm> {
  const sha256First = ALGORITHMS.filter(fits).sort((a, b) => Number(b.id === 'sha256') - Number(a.id === 'sha256'));
  return (await choose(title, algorithmItems(sha256First))).algorithm ?? cancelCommand();
}

export async function pickAlgorithms(title: string, chosen: readonly string[]): Promise<string[]> {
  const items = algorithmItems(ALGORITHMS).map((item) => ({
    ...item,
    picked: chosen.includes(item.algorithm?.id ?? ''),
  }));
  const picked = await vscode.window.showQuickPick(items, { title, canPickMany: true, matchOnDescription: true });
  const unlisted = chosen.filter((id) => !ALGORITHMS.some((algorithm) => algorithm.id === id));
  return [...(picked ?? cancelCommand()).flatMap(({ algorithm }) => algorithm?.id ?? []), ...unlisted];
}

function algorithmItems(algorithms: readonly Algorithm[]): (vscode.QuickPickItem & { algorithm?: Algorithm })[] {
  const headings: Record<AlgorithmGroup, string> = {
    common: t('Common'),
    cryptographic: t('Other cryptographic hashes'),
    checksum: t('Checksums'),
    storage: t('Cloud drives and peer-to-peer'),
  };
  const marks = {
    strong: '',
    broken: ` · $(warning) ${t('insecure')}`,
    none: ` · $(unlock) ${t('not cryptographic')}`,
  };
  return algorithms.flatMap((algorithm, index) => [
    ...(algorithm.group === algorithms[index - 1]?.group
      ? []
      : [{ label: headings[algorithm.group], kind: vscode.QuickPickItemKind.Separator }]),
    {
      label: algorithm.label,
      description: `${algorithm.id} · ${algorithm.purpose()}${marks[algorithm.strength]}`,
      algorithm,
    },
  ]);
}
