// Runs inside the extension host, and times the longest that its event loop is held up.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { execute, extension, lensSays } from '../../editor/host/helpers';

export async function run() {
  const results = {};
  const watch = async (name: string, work: () => Promise<unknown>) => {
    await sleep(2000);
    const delay = monitorEventLoopDelay({ resolution: 1 });
    const start = performance.now();
    delay.enable();
    await sleep(10);
    await work();
    await sleep(10);
    delay.disable();
    results[name] = { time: performance.now() - start, stall: delay.max / 1e6 };
  };
  const at = (name: string) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
  const api = await extension().activate();
  await sleep(15_000);
  await watch('loading the rest, and starting the sidecar', () => api.hashBytes('', ['md5']));
  // Receiving the text of a large document is the editor's own stall.
  const document = await vscode.workspace.openTextDocument(at('SHA256SUMS'));
  await watch('checking the checksum file inline', () =>
    vscode.window.showTextDocument(document).then(() => lensSays(document.uri, /All 100,000/)),
  );
  await watch('typing in it', async () => {
    for (const letter of 'renamed')
      await vscode.window.activeTextEditor
        .edit((edit) => edit.insert(new vscode.Position(5, 70), letter))
        .then(() => sleep(150));
    await lensSays(document.uri, /is missing/);
  });
  await execute('workbench.action.revertAndCloseActiveEditor');
  await watch('verifying it into the panel', async () =>
    assert.equal((await execute('hashwright.verifyChecksumFile', document.uri)).verdict, 'ok'),
  );
  await watch('hashing the folder into the panel', () => execute('hashwright.hashFile', at('data')));
  writeFileSync(process.env.HASHWRIGHT_RESULTS, JSON.stringify(results));
}
