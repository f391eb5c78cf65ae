// The extension where things are not as usual: in a browser, with no sidecar, untrusted, in Chinese.
import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ABC, eventually, folderWith, md5, sha256 } from '../../support/files';
import { shows } from '../../support/gestures';
import { inProject } from '../../support/product';
import { editorWith, globalStorageOf, NATIVE, WEB, type Setup } from '../../support/shared-editor';

const FILES = {
  'a.txt': 'abc',
  'b.txt': 'b',
  list: `DROPBOX (b.txt) = ${sha256('')}\n`,
  SHA256SUMS: `${sha256('abc')}  a.txt\n${sha256('x')}  b.txt\n`,
};

function brokenSidecar() {
  const binary = path.join(
    folderWith({ sidecar: '#!/bin/sh\necho started >> "$0.log"; echo "cannot execute" >&2; exit 9\n' }),
    'sidecar',
  );
  chmodSync(binary, 0o755);
  return binary;
}

/** The last two each need an editor of their own. */
const WITHOUT_SIDECAR: Record<string, [Setup, RegExp]> = {
  "the web package, in the browser's extension host": [WEB, /a browser cannot run the native one/],
  'the package with no target @slow': [{ package: 'universal' }, /The native engine was not found at/],
  'a sidecar that crashes at every start @slow': [
    { package: 'native', settings: { 'hashwright.sidecar.path': brokenSidecar() } },
    /exit code 9: cannot execute/,
  ],
};

for (const [name, [setup, reason]] of Object.entries(WITHOUT_SIDECAR)) {
  describe(name, () => {
    it('does the four main jobs on the portable engine, and says so once', async () => {
      const code = await editorWith(FILES, setup, { inNewWindow: true });
      await code.file('a.txt').click();
      await shows(code.statusItem, `${sha256('abc').slice(0, 8)} matches`);
      await shows(code.toasts, reason);
      assert.equal(await code.toasts.count(), 1);
      await code.command('Notifications: Clear All Notifications');

      await code.command('Hashwright: Verify File Against a Hash…');
      await code.answer('Verify a.txt', md5('abc'));
      await shows(code.item('a.txt'), 'The MD5 hash matches');
      assert.equal(await code.toasts.count(), 0);
      await shows(code.item('a.txt'), ABC.blake3);
      await code.rightClick('b.txt', 'Hash File');
      await shows(code.item('b.txt'), sha256('b'));
      await code.rightClick('list', 'Hashwright', 'Verify Checksum File');
      await shows(code.item('list'), /not checked.*Dropbox needs Hashwright's native engine/s);

      await code.file('SHA256SUMS').click();
      await eventually(async () => assert.deepEqual(await code.verdicts(), ['matches', 'mismatch', '']));
    });
  });
}

describe('an untrusted workspace', () => {
  const binary = brokenSidecar();
  const setup: Setup = {
    package: 'native',
    asksForTrust: true,
    files: {
      '.vscode/settings.json': JSON.stringify({ 'hashwright.sidecar.path': binary, 'hashwright.algorithms': ['btv2'] }),
    },
    settings: { 'security.workspace.trust.startupPrompt': 'never' },
  };

  it('gets the bundled sidecar, whatever it asks for', async () => {
    const code = await editorWith(FILES, setup);
    await shows(code.page.locator('.part.statusbar'), 'Restricted Mode');
    await code.file('a.txt').click();
    await shows(code.statusItem, 'matches');
    await code.rightClick('a.txt', 'Hash File');
    await shows(code.item('a.txt'), new RegExp(`BitTorrent v2\\s+${sha256('abc')}`));
    assert.ok(!existsSync(`${binary}.log`));
  });
});

describe('with the clipboard watch on and the history off', () => {
  it('a digest is compared when the window regains focus, and nothing is kept', async () => {
    const code = await editorWith(FILES, NATIVE, {
      settings: { 'hashwright.clipboardWatch': true, 'hashwright.history.enabled': false },
    });
    const refocusWith = async (text: string) => {
      await code.setClipboard(text);
      // A headless window never loses the focus, so the page is told that it has.
      for (const hasFocus of [false, true]) {
        await code.page.evaluate((hasFocus) => {
          document.hasFocus = () => hasFocus;
          dispatchEvent(new Event(hasFocus ? 'focus' : 'blur'));
        }, hasFocus);
        await code.page.waitForTimeout(400);
      }
    };
    await code.rightClick('b.txt', 'Hash File');
    await shows(code.item('b.txt'), sha256('b'));
    await refocusWith('my password');
    assert.doesNotMatch(await code.panel.locator('main').innerText(), /password|clipboard/);
    await refocusWith(sha256('b'));
    await shows(code.item('b.txt'), 'hash matches.');
    assert.ok(!existsSync(path.join(globalStorageOf(code), 'history.json')));
  });
});

describe('the editor in Simplified Chinese', () => {
  const chinese = JSON.parse(readFileSync(inProject('l10n/bundle.l10n.zh-cn.json'), 'utf8'));

  it('has the menus, the verdicts and the panel in Chinese', async () => {
    const code = await editorWith(FILES, { package: 'native', locale: 'zh-CN' });
    await code.file('SHA256SUMS').click();
    await eventually(async () => assert.deepEqual(await code.verdicts(), [chinese.matches, chinese.mismatch, '']));
    await code.rightClick('a.txt', '计算文件哈希');
    await code.item('a.txt').getByPlaceholder(chinese['Paste the expected hash']).fill(md5('abc'));
    await shows(code.item('a.txt'), chinese['The {0} hash matches.'].replace('{0}', 'MD5'));
    await code.screenshot('Chinese');
  });
});
