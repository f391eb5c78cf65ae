// Which keys the user trusts.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { messageOf } from '../../common/errors';
import { visible } from '../../common/text';
import { mayBeKeyFile } from '../../signatures/beside';
import { isAmong, readFingerprints, spaced } from '../../signatures/fingerprints';
import { describeOrigin } from '../../signatures/keyring';
import { readKeyFile } from '../../signatures/named';
import type { PublicKey, Signature } from '../../signatures/signature';
import { nameOfKey } from '../../signatures/words';
import { activeFile, baseName, parentOf } from '../documents';
import { backOut, inert, inertLabel, inform } from '../messages';
import { ask, choose, pickFiles, selection } from '../pickers';
import type { Services } from '../services';
import { viewOf } from '../signature-view';

interface Signed {
  readonly uri: vscode.Uri;
  readonly signature: Signature;
}

/** A command's arguments only say where the user is looking. No key is trusted until the user has chosen it. */
function signedAt({ inline, panel }: Services, [where]: readonly unknown[]): Signed | undefined {
  const uri = where === undefined ? activeFile() : where;
  const inEditor = uri instanceof vscode.Uri ? inline.checkOf(uri)?.signature : undefined;
  if (uri instanceof vscode.Uri && inEditor?.signers.length) return { uri, signature: inEditor };
  return panel.items.find(({ state, signed }) => signed && (where === undefined || where === state.id))?.signed;
}

function purposeOf({ places }: Services, signed: Signed | undefined): string | undefined {
  if (!signed) return undefined;
  const place = places.of(signed.uri);
  const { path } = place.backend.disk;
  const own = place.pathOf(signed.uri);
  return path.join(path.dirname(own), signed.signature.subject ?? path.basename(own));
}

export async function showSignature(services: Services, args: readonly unknown[]): Promise<void> {
  const view = viewOf(signedAt(services, args)?.signature);
  if (!view) return;
  const { headline, advice, details, action } = view;
  const detail = [advice ?? [], details].flat().map(visible).join('\n\n');
  const chosen = await vscode.window.showInformationMessage(
    inert(headline),
    { modal: true, detail },
    ...(action ? [action.title] : []),
  );
  if (action && chosen !== undefined) await (action.command === 'addKey' ? addKey : confirmKey)(services, args);
}

export async function confirmKey(services: Services, args: readonly unknown[]): Promise<void> {
  const signed = signedAt(services, args);
  const waiting = signed?.signature.signers.filter(({ status }) => status === 'unconfirmed') ?? [];
  if (waiting.length === 0) throw new Error(t('Open or verify a file that is signed by an unconfirmed key first.'));
  const keys = await ask(
    {
      title: t("Confirm the signer's key"),
      placeHolder: t('Paste the fingerprint'),
      prompt: t("Copy it from the publisher's own site, not from the place that the download came from."),
    },
    (text) => {
      const pasted = readFingerprints(text);
      const matching = waiting.flatMap((signer) => (isAmong(pasted, signer) && signer.key) || []);
      if (matching.length > 0) return matching;
      throw new Error(
        t('This is not the key that signed the file. Unless the publisher lists another key too, do not use the file.'),
      );
    },
  );
  await services.keys.change((keyring) =>
    keyring.add(keys, { source: 'fingerprint', trustedFor: purposeOf(services, signed) }),
  );
}

export async function addKey(services: Services, args: readonly unknown[]): Promise<void> {
  const signed = signedAt(services, args);
  const detail = t('It will be trusted, so take it only from the publisher.');
  const clicked = selection(args).filter((uri) => !signed && mayBeKeyFile(baseName(uri)));
  const { read } = await choose(t('Add a trusted key'), [
    ...clicked.map((uri) => ({
      label: inertLabel(t('From {0}', baseName(uri))),
      detail,
      read: () => keysIn(services, uri),
    })),
    { label: t('From a file…'), detail, read: () => keysFromFile(services, signed) },
    { label: t('From the clipboard'), detail, read: keysFromClipboard },
  ]);
  const { keys: offered, source } = await read();
  const isSigner = (key: PublicKey): boolean =>
    signed?.signature.signers.some(({ key: known, fingerprint, keyId }) =>
      [key.fingerprint, ...(key.subkeys ?? [])].some(
        (own) => own === known?.fingerprint || own === fingerprint || (keyId !== undefined && own.endsWith(keyId)),
      ),
    ) === true;
  const keys = offered.length === 1 ? offered : await pickKeys(offered, isSigner);
  // From the palette, the signed file that happens to be in view may have nothing to do with it.
  const trustedFor = args.length > 0 || keys.some(isSigner) ? purposeOf(services, signed) : undefined;
  await services.keys.change((keyring) => keyring.add(keys, { source, trustedFor }));
  const first = itemAt(keys, 0);
  inform(
    keys.length > 1
      ? t('{0} keys are now among your trusted keys.', keys.length)
      : first.kind === 'revocation'
        ? t('The revocation has been added to its key.')
        : t('{0} is now among your trusted keys.', nameOfKey(first)),
  );
}

export async function manageKeys(services: Services): Promise<void> {
  const records = await services.keys.read();
  const { key } = await choose<vscode.QuickPickItem & { key: PublicKey | undefined }>(
    records.length > 0 ? t('Trusted keys: choose one to remove it') : t('You have no trusted keys yet'),
    [
      ...records.map((record) => ({ ...itemFor(record.key), detail: inertLabel(describeOrigin(record)) })),
      { label: `$(add) ${t('Add a trusted key')}…`, key: undefined },
    ],
  );
  if (!key) return addKey(services, []);
  const question = t('Stop trusting {0}?', nameOfKey(key));
  if (!(await vscode.window.showWarningMessage(inert(question), { modal: true }, t('Remove')))) backOut();
  await services.keys.change((keyring) => keyring.remove(key.fingerprint));
}

async function keysFromFile(
  services: Services,
  signed: Signed | undefined,
): Promise<{ keys: PublicKey[]; source: string }> {
  const picked = await pickFiles(t('Trust'), {
    title: t("The publisher's public key"),
    ...(signed && { near: parentOf(signed.uri) }),
  });
  return keysIn(services, itemAt(picked, 0));
}

async function keysIn({ places }: Services, uri: vscode.Uri): Promise<{ keys: PublicKey[]; source: string }> {
  const place = places.of(uri);
  return { keys: await readKeyFile(place.backend.disk, place.pathOf(uri), baseName(uri)), source: place.pathOf(uri) };
}

async function keysFromClipboard(): Promise<{ keys: PublicKey[]; source: string }> {
  const { readKeys } = await import('../../signatures/schemes');
  const keys = await readKeys(new TextEncoder().encode(await vscode.env.clipboard.readText())).catch(
    (error: unknown) => {
      throw new Error(t('The clipboard: {0}', messageOf(error)));
    },
  );
  return { keys, source: 'clipboard' };
}

/** Only those that the signature asks for are ticked: a project's KEYS file holds many people. */
async function pickKeys(keys: readonly PublicKey[], isSigner: (key: PublicKey) => boolean): Promise<PublicKey[]> {
  const items = keys
    .map((key) => ({ ...itemFor(key), picked: isSigner(key) }))
    .sort((a, b) => Number(b.picked) - Number(a.picked));
  const picked = await vscode.window.showQuickPick(items, {
    title: t('Which keys do you trust?'),
    canPickMany: true,
    ignoreFocusOut: true,
    matchOnDescription: true,
  });
  return picked?.length ? picked.map(({ key }) => key) : backOut();
}

function itemFor(key: PublicKey): vscode.QuickPickItem & { key: PublicKey } {
  return { label: inertLabel(nameOfKey(key)), description: key.name ? spaced(key.fingerprint) : '', key };
}
