// Commands that manage the user's trusted keys.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { messageOf } from '../../common/errors';
import { firstFew } from '../../common/text';
import { mayBeKeyFile } from '../../signatures/beside';
import { matchesAnyFingerprint, readFingerprints, formatFingerprint } from '../../signatures/fingerprints';
import { describeWorkflow } from '../../signatures/identity/describe';
import { describeOrigin } from '../../signatures/keyring';
import { readKeyFile } from '../../signatures/arguments';
import { rejectedSignerOf, type PublicKey, type SignatureResult, type SignerResult } from '../../signatures/signature';
import { nameOfKey } from '../../signatures/describe';
import { DEFAULT_POLICY, doneOf, isDownload, verify } from '../../verify';
import { activeFile, baseName } from '../documents';
import type { FileSystemContext } from '../engines/file-system-context';
import { showError, cancelCommand, confirm, escapeLabel, showInfo, showWarning, withProgress } from '../messages';
import { ask, choose, pickFiles, selectedUris } from '../pickers';
import type { Services } from '../services';
import { confirmSigner } from './confirm-signer';

interface SignedFileInfo {
  readonly fileSystem: FileSystemContext;
  /** The path of the signed file. */
  readonly path: string;
  readonly signature: SignatureResult;
}

interface OfferedKeys {
  readonly keys: PublicKey[];
  readonly source: string;
}

/**
 * Finds the signature that a command refers to. The first argument is the URI of an open checksum file or the id of a
 * panel item. It only selects the signature: no key is trusted until the user has chosen it.
 */
function findSignature(
  { inline, panel, fileSystems }: Services,
  [where]: readonly unknown[],
): SignedFileInfo | undefined {
  const beside = (uri: vscode.Uri, signature: SignatureResult): SignedFileInfo => {
    const fileSystem = fileSystems.of(uri);
    const { path: rules } = fileSystem.backend.disk;
    const own = fileSystem.pathOf(uri);
    return { fileSystem, signature, path: rules.join(rules.dirname(own), signature.subject ?? rules.basename(own)) };
  };
  const uri = where ?? activeFile();
  const inEditor = uri instanceof vscode.Uri ? inline.checkOf(uri)?.signature : undefined;
  if (uri instanceof vscode.Uri && inEditor?.signers.length) return beside(uri, inEditor);
  for (const { result } of panel.items) {
    const [address] = result.again?.uris ?? [];
    if (address !== undefined && result.signature?.signers.length && (where === undefined || where === result.id))
      return beside(vscode.Uri.parse(address), result.signature);
  }
  return undefined;
}

/**
 * Asks the user to confirm a signer's key. The second argument may be the index of one signer. Returns `true` if the
 * user's keys changed.
 */
export async function confirmKey(services: Services, args: readonly unknown[]): Promise<boolean> {
  const signed = findSignature(services, args);
  const signers = signed?.signature.signers ?? [];
  const unconfirmed = signers.filter(({ status }) => status === 'unconfirmed');
  if (!signed || unconfirmed.length === 0)
    throw new Error(t('Open or verify a file that is signed by an unconfirmed key first.'));
  const chosenSigner = typeof args[1] === 'number' ? signers[args[1]] : undefined;
  if ((chosenSigner ?? rejectedSignerOf(signed.signature) ?? unconfirmed[0])?.identity) {
    const identities = unconfirmed.flatMap(({ identity }) => identity ?? []);
    return confirmSigner(services.keys, { path: signed.path, unconfirmed: identities, chosen: chosenSigner?.identity });
  }
  const waiting = unconfirmed.filter(({ identity }) => !identity);
  const isCosign = (chosenSigner ?? waiting[0])?.key?.kind === 'cosign';
  const pasted = await ask(
    {
      title: chosenSigner?.key?.name
        ? t('Confirm the key of {0}', nameOfKey(chosenSigner.key))
        : t("Confirm the signer's key"),
      placeHolder: isCosign ? t('Paste the whole public key, from BEGIN to END') : t('Paste the fingerprint'),
      prompt: t("Copy it from the publisher's own website, not from the site where you downloaded the file."),
    },
    readFingerprints,
  );
  const keysOf = (some: readonly SignerResult[]): PublicKey[] => some.flatMap(({ key }) => key ?? []);
  const confirmed = keysOf(waiting.filter((signer) => matchesAnyFingerprint(pasted, signer)));
  if (confirmed.length > 0) {
    await services.keys.add(confirmed, { source: 'fingerprint', trustedFor: signed.path });
    return true;
  }
  const other = signers.find(
    (signer) => matchesAnyFingerprint(pasted, signer) || pasted.includes(signer.fingerprint ?? ''),
  );
  if (other) {
    showWarning(
      other.status === 'unknownKey'
        ? t(
            "This fingerprint belongs to a signer whose key you do not have. Download the key from the publisher's website, and add it.",
          )
        : t('This fingerprint belongs to another signer of this file, so nothing was changed.'),
    );
    return false;
  }
  await services.keys.reject(keysOf(chosenSigner ? [chosenSigner] : waiting), signed.path);
  return true;
}

/** Adds trusted keys from a file or the clipboard. Returns `true` if the user's keys changed. */
export async function addKey(services: Services, args: readonly unknown[]): Promise<boolean> {
  const signed = findSignature(services, args);
  const { keys: offered, source } = await askForKeys(services, signed ? [] : selectedUris(args), signed);
  const signers = signed ? await signersAmong(services, signed, offered) : [];
  const signing = offered.filter(({ fingerprint }) => signers.some(({ key }) => key?.fingerprint === fingerprint));
  const name = signed?.fileSystem.backend.disk.path.basename(signed.path) ?? '';

  // A button beside a signature asks for the key of that signature. From the Command Palette, the visible file may be
  // unrelated to the key.
  const isForSignature = signed !== undefined && args.length > 0;
  const candidates = isForSignature
    ? offered.filter((key) => signing.includes(key) || key.kind === 'revocation')
    : offered;
  if (candidates.length === 0) throw new Error(describeWrongKeys(offered, name));
  const keys = candidates.length === 1 ? candidates : await pickKeys(candidates, signing);
  const hasSigner = keys.some((key) => signing.includes(key));
  await services.keys.add(keys, { source, trustedFor: hasSigner ? signed?.path : undefined });

  const first = itemAt(keys, 0);
  if (first.kind === 'revocation') showInfo(t('The key is now marked as revoked.'));
  else if (signers.some(({ status }) => status === 'bad'))
    showError(t('The key was added, but the signature of {0} is bad. Do not use the file.', name));
  else {
    const added =
      keys.length > 1
        ? t('{0} keys are now among your trusted keys.', keys.length)
        : t('{0} is now among your trusted keys.', nameOfKey(first));
    showInfo(signed && !hasSigner ? `${added} ${t('It is not the key that signed {0}.', name)}` : added);
  }
  return true;
}

export async function manageKeys(services: Services): Promise<void> {
  const { trusted, rejected } = await services.keys.read();
  const { key, isRejected } = await choose<vscode.QuickPickItem & { key?: KeyLabel; isRejected?: true }>(
    trusted.length > 0 ? t('Trusted keys: choose one to remove it') : t('You have no trusted keys yet'),
    [
      ...trusted.map((record) => ({ ...itemFor(record.key), detail: escapeLabel(describeOrigin(record)) })),
      ...rejected.map((record) => ({
        label: `$(error) ${escapeLabel(record.name ?? t('A key without a name'))}`,
        detail: escapeLabel(
          t(
            'Not trusted: it signed {0}, but did not match the fingerprint or signer that you entered.',
            record.signedFile,
          ),
        ),
        key: record,
        isRejected: true as const,
      })),
      { label: `$(add) ${t('Add a trusted key')}…` },
    ],
  );
  if (!key) {
    await addKey(services, []);
    return;
  }
  const question = isRejected
    ? t('Forget that this key did not match? It will be shown as unconfirmed again.')
    : t('Stop trusting {0}?', nameOfKey(key));
  await confirm(question, t('Remove'));
  await services.keys.forget(key.fingerprint);
}

type KeyLabel = Pick<PublicKey, 'name' | 'fingerprint' | 'identity'>;

/**
 * Returns the signers whose keys are among `offered`. It verifies the signature with only those keys, because each
 * scheme identifies the signing key in its own way.
 */
async function signersAmong(
  { keys: { trust } }: Services,
  { fileSystem, path }: SignedFileInfo,
  offered: readonly PublicKey[],
): Promise<SignerResult[]> {
  const keys = offered.filter(({ kind }) => kind !== 'revocation');
  if (keys.length === 0) return [];
  const host = { ...fileSystem.cachedBackend(), digests: fileSystem.signedDigests };
  const target = { kind: 'signature', path, isChecksumFile: !(await isDownload(host.disk, path, true)) } as const;
  const policy = { ...DEFAULT_POLICY, trust: async () => ({ ...(await trust()), keys, fingerprints: [] }) };
  const title = t('Checking {0}…', host.disk.path.basename(path));
  const { evidence } = await withProgress(title, (work) => verify(host, target, policy, work));
  const signers = doneOf([evidence.ownSignature]).flatMap((signature) => signature.signers);
  return signers.filter(({ key }) => keys.some(({ fingerprint }) => fingerprint === key?.fingerprint));
}

function describeWrongKeys(offered: readonly PublicKey[], name: string): string {
  const keys = firstFew(offered.map(nameOfKey), 2);
  return t(
    "No key was added, because {0} was not signed with {1}. Download the signing key from the publisher's website.",
    name,
    keys,
  );
}

async function askForKeys(
  services: Services,
  selected: readonly vscode.Uri[],
  signed: SignedFileInfo | undefined,
): Promise<OfferedKeys> {
  const detail = t('Hashwright will trust this key, so use only a key that comes from the publisher.');
  const fromPickedFile = async (): Promise<OfferedKeys> => {
    const near = signed?.fileSystem.uriOf(signed.fileSystem.backend.disk.path.dirname(signed.path));
    return keysIn(
      services,
      await pickFiles(t('Trust'), { title: t("The publisher's public key"), ...(near && { near }) }),
    );
  };
  const choices = [
    { label: t('From a file…'), detail, read: fromPickedFile },
    { label: t('From the clipboard'), detail, read: keysFromClipboard },
  ];
  if (selected.some((uri) => mayBeKeyFile(baseName(uri)))) {
    const label = escapeLabel(t('From {0}', firstFew(selected.map(baseName), 3)));
    choices.unshift({ label, detail, read: () => keysIn(services, selected) });
  }
  return (await choose(t('Add a trusted key'), choices)).read();
}

async function keysIn({ fileSystems }: Services, uris: readonly vscode.Uri[]): Promise<OfferedKeys> {
  const keys: PublicKey[] = [];
  const paths: string[] = [];
  for (const uri of uris) {
    const fileSystem = fileSystems.of(uri);
    paths.push(fileSystem.pathOf(uri));
    keys.push(...(await readKeyFile(fileSystem.backend.disk, fileSystem.pathOf(uri), baseName(uri))));
  }
  return { keys, source: paths.join(', ') };
}

async function keysFromClipboard(): Promise<OfferedKeys> {
  const { readKeys } = await import('../../signatures/schemes');
  const keys = await readKeys(new TextEncoder().encode(await vscode.env.clipboard.readText())).catch(
    (error: unknown) => {
      throw new Error(t('The clipboard: {0}', messageOf(error)));
    },
  );
  return { keys, source: 'clipboard' };
}

/**
 * Asks which keys to trust. Only the keys that signed are preselected, because a project's KEYS file holds the keys of
 * many people.
 */
async function pickKeys(keys: readonly PublicKey[], signing: readonly PublicKey[]): Promise<PublicKey[]> {
  const items = keys
    .map((key) => ({ ...itemFor(key), picked: signing.includes(key) }))
    .sort((a, b) => Number(b.picked) - Number(a.picked));
  const picked = await vscode.window.showQuickPick(items, {
    title: t('Which keys do you trust?'),
    canPickMany: true,
    ignoreFocusOut: true,
    matchOnDescription: true,
  });
  return picked?.length ? picked.map(({ key }) => key) : cancelCommand();
}

function itemFor(key: PublicKey): vscode.QuickPickItem & { key: PublicKey } {
  const label = escapeLabel(nameOfKey(key));
  if (key.identity) return { label, description: escapeLabel(describeWorkflow(key.identity) ?? ''), key };
  return { label, description: key.name ? formatFingerprint(key.fingerprint) : '', key };
}
