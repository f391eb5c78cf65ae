import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { ConfirmedSigners } from '../signatures/identity/confirmed-signers';
import { Keyring, trustFromRecords, type TrustedKey } from '../signatures/keyring';
import { RejectedKeys, type RejectedKey } from '../signatures/rejected-keys';
import type { PublicKey, SignatureTrust, TrustedRootFile } from '../signatures/signature';
import { onWindowFocus } from './documents';
import type { FileSystemContexts } from './engines/file-system-context';
import { inBackground, showWarning } from './messages';
import { onSettingChange } from './settings';
import { chosenTrustedRoot } from './trusted-root';

interface Stores {
  readonly trusted: Keyring;
  readonly signers: ConfirmedSigners;
  readonly rejected: RejectedKeys;
}

interface Records {
  readonly trusted: TrustedKey[];
  readonly rejected: RejectedKey[];
  readonly trustedRoot: TrustedRootFile | undefined;
}

/**
 * The keys and Sigstore signers that the user trusts or has rejected. They are kept in the extension's own storage, so
 * that no workspace can add one.
 */
export class TrustedKeys implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private stores: Stores | undefined;
  private trustedRoot: TrustedRootFile | undefined;
  /** The records as they were last read, as JSON. The displayed results are based on these. */
  private seen: string | undefined;

  constructor(
    private readonly fileSystems: FileSystemContexts,
    private readonly folder: vscode.Uri,
  ) {
    this.subscriptions = vscode.Disposable.from(
      // Another window may have changed the keys.
      onWindowFocus(() => {
        if (this.stores) inBackground(this.read());
      }),
      onSettingChange('sigstore', () => {
        if (this.stores) inBackground(this.read());
      }),
      this.changed,
    );
  }

  readonly trust = async (): Promise<SignatureTrust> => {
    const { trusted, rejected, trustedRoot } = await this.read();
    return { ...trustFromRecords(trusted), trustedRoot, rejected: rejected.map(({ fingerprint }) => fingerprint) };
  };

  async read(): Promise<Records> {
    const { trusted, signers, rejected } = this.open();
    const trustedRoot = await chosenTrustedRoot(this.fileSystems);
    // Keep the same object if the root has not changed, so that it is parsed only once.
    if (trustedRoot?.id !== this.trustedRoot?.id) this.trustedRoot = trustedRoot;
    const records = {
      trusted: [...(await trusted.read()), ...(await signers.read())],
      rejected: await rejected.read(),
      trustedRoot: this.trustedRoot,
    };
    const before = this.seen;
    this.seen = JSON.stringify(records);
    if (before !== undefined && before !== this.seen) this.changed.fire();
    return records;
  }

  add(keys: readonly PublicKey[], origin: Pick<TrustedKey, 'trustedFor' | 'source'>): Promise<void> {
    return this.change(async ({ trusted, rejected }) => {
      await trusted.add(keys, origin);
      await rejected.remove(keys);
    });
  }

  confirmSigners(keys: readonly PublicKey[], signedFile: string): Promise<void> {
    return this.change(async ({ signers, rejected }) => {
      await signers.add(
        keys.flatMap(({ identity }) => identity ?? []),
        signedFile,
      );
      await rejected.remove(keys);
    });
  }

  reject(keys: readonly PublicKey[], signedFile: string): Promise<void> {
    return this.change(({ rejected }) => rejected.add(keys, signedFile));
  }

  /** Removes a key, so that it is neither trusted nor rejected. */
  forget(fingerprint: string): Promise<void> {
    return this.change(async ({ trusted, signers, rejected }) => {
      await trusted.remove(fingerprint);
      await signers.remove(fingerprint);
      await rejected.remove([{ fingerprint }]);
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async change(edit: (stores: Stores) => Promise<void>): Promise<void> {
    await vscode.workspace.fs.createDirectory(this.folder);
    await edit(this.open());
    this.seen ??= '';
    await this.read();
  }

  private open(): Stores {
    const { disk, path } = this.fileSystems.storage(this.folder);
    const onSetAside = (aside: string): void => {
      showWarning(
        t(
          'Your saved publisher keys could not be read, so you need to add them again. The old data was kept as {0}.',
          aside,
        ),
      );
    };
    return (this.stores ??= {
      trusted: new Keyring(disk, disk.path.join(path, 'trusted-keys.json'), onSetAside),
      signers: new ConfirmedSigners(disk, disk.path.join(path, 'trusted-signers.json'), onSetAside),
      rejected: new RejectedKeys(disk, disk.path.join(path, 'rejected-keys.json'), onSetAside),
    });
  }
}
