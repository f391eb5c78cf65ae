import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { Keyring, trustIn, type TrustedKey } from '../signatures/keyring';
import type { Trust } from '../signatures/signature';
import { onWindowFocus } from './documents';
import type { Places } from './engines/places';
import { inBackground, warn } from './messages';

/** The user's keyring. It is in the extension's own storage, where no workspace can put a key. */
export class TrustedKeys implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private keyring: Keyring | undefined;
  /** The records as results now on show have seen them. */
  private seen: string | undefined;

  constructor(
    private readonly places: Places,
    private readonly folder: vscode.Uri,
  ) {
    this.subscriptions = vscode.Disposable.from(
      // Another window may have changed it.
      onWindowFocus(() => {
        if (this.keyring) inBackground(this.read());
      }),
      this.changed,
    );
  }

  readonly trust = async (): Promise<Trust> => trustIn(await this.read());

  async read(): Promise<TrustedKey[]> {
    const records = await this.open().read();
    const [before, now] = [this.seen, JSON.stringify(records)];
    this.seen = now;
    if (before !== undefined && before !== now) this.changed.fire();
    return records;
  }

  async change(edit: (keyring: Keyring) => Promise<void>): Promise<void> {
    await vscode.workspace.fs.createDirectory(this.folder);
    await edit(this.open());
    this.seen ??= '';
    await this.read();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private open(): Keyring {
    const { disk, path } = this.places.storage(vscode.Uri.joinPath(this.folder, 'trusted-keys.json'));
    return (this.keyring ??= new Keyring(disk, path, (aside) => {
      warn(t('Your trusted keys could not be read. They were set aside as {0}.', aside));
    }));
  }
}
