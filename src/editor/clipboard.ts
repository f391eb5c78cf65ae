import * as vscode from 'vscode';
import { looksLikeDigest } from '../digests/pasted';
import { onWindowFocus } from './documents';
import { setting } from './settings';

const SECRET_LIFETIME_MS = 30_000;
let clearing: ReturnType<typeof setTimeout> | undefined;

/** Copies text to the clipboard. A secret is cleared after a delay, unless something else has replaced it by then. */
export async function copy(text: string, isSecret = false): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  if (!isSecret) return;
  clearTimeout(clearing);
  const clear = async (): Promise<void> => {
    if ((await vscode.env.clipboard.readText()) === text) await vscode.env.clipboard.writeText('');
  };
  clearing = setTimeout(() => {
    clear().catch(() => undefined);
  }, SECRET_LIFETIME_MS);
}

/** Returns the clipboard's text if it looks like a hash. Any other clipboard text never leaves this function. */
export async function digestOnClipboard(): Promise<string | undefined> {
  const text = await vscode.env.clipboard.readText().then(undefined, () => '');
  return looksLikeDigest(text) ? text.trim().replace(/\s+/g, ' ') : undefined;
}

export function watchClipboard(onDigest: (digest: string) => void): vscode.Disposable {
  return onWindowFocus(() => {
    if (!setting('clipboardWatch')) return;
    void digestOnClipboard().then((digest) => {
      if (digest !== undefined) onDigest(digest);
    });
  });
}
