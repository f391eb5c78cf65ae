// The extension where things are not as usual: in a browser, with no sidecar, untrusted, in Chinese.
import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ABC, eventually, folderWith, md5, sha256 } from '../../support/files';
import { inProject } from '../../support/product';
import { openWorkbench, shows, useWorkbench, type Workbench } from '../../support/workbench';

const FILES = {
  'a.txt': 'abc',
  'b.txt': 'b',
  list: `DROPBOX (a.txt) = ${sha256('')}\n`,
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

const WITHOUT_SIDECAR = {
  "the web package, in the browser's extension host": () => ({
    package: 'WEB',
    reason: /a browser cannot run the native one/,
  }),
  'the package with no target': () => ({ package: 'UNIVERSAL', reason: /There is no sidecar at/ }),
  'a sidecar that crashes at every start': () => ({
    package: 'NATIVE',
    reason: /exit code 9: cannot execute/,
    settings: { 'hashwright.sidecar.path': brokenSidecar() },
  }),
};

for (const [name, describeSetting] of Object.entries(WITHOUT_SIDECAR)) {
  describe(name, () => {
    const { package: kind, reason, settings } = describeSetting();
    let code: Workbench;
    useWorkbench(
      () => openWorkbench(folderWith(FILES), { vsixes: [process.env[`HASHWRIGHT_VSIX_${kind}`]], settings }),
      (workbench) => (code = workbench),
    );

    it('does the four main jobs on the portable engine, and says so once', async () => {
      await code.file('a.txt').click();
      await shows(code.statusItem, `${sha256('abc').slice(0, 8)} matches`);
      await shows(code.toasts, reason);
      assert.equal(await code.toasts.count(), 1);
      await code.command('Notifications: Clear All Notifications');

      await code.command('Hashwright: Verify File Against a Hash…');
      await code.answer('Verify a.txt', md5('abc'));
      await shows(code.item('a.txt'), 'Matches: this is its MD5.');
      assert.equal(await code.toasts.count(), 0);
      await shows(code.item('a.txt'), ABC.blake3);
      await code.rightClick('b.txt', 'Hash File');
      await shows(code.item('b.txt'), sha256('b'));
      await code.rightClick('list', 'Hashwright', 'Verify Checksum File');
      await shows(code.item('list'), /not checked.*Dropbox needs the native engine/s);

      await code.file('SHA256SUMS').click();
      await eventually(async () => assert.deepEqual(await code.verdicts(), ['matches', 'differs', '']));
    });
  });
}

describe('an untrusted workspace', () => {
  const binary = brokenSidecar();
  const folder = folderWith({
    ...FILES,
    '.vscode/settings.json': JSON.stringify({ 'hashwright.sidecar.path': binary, 'hashwright.algorithms': ['btv2'] }),
  });
  const settings = {
    'security.workspace.trust.startupPrompt': 'never',
    'hashwright.clipboardWatch': true,
    'hashwright.history.enabled': false,
  };
  let code: Workbench;
  useWorkbench(
    () => openWorkbench(folder, { vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE], asksForTrust: true, settings }),
    (workbench) => (code = workbench),
  );

  it('gets the bundled sidecar, whatever it asks for', async () => {
    await shows(code.page.locator('.part.statusbar'), 'Restricted Mode');
    await code.file('a.txt').click();
    await shows(code.statusItem, 'matches');
    await code.rightClick('a.txt', 'Hash File');
    await shows(code.item('a.txt'), new RegExp(`BitTorrent v2\\s+${sha256('abc')}`));
    assert.ok(!existsSync(`${binary}.log`));
  });

  it('with the clipboard watch on, compares a digest when the window regains focus', async () => {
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
    await shows(code.item('b.txt'), 'Matches:');
  });

  it('with the history off, keeps none', () =>
    assert.ok(!existsSync(path.join(code.profile, 'data/User/globalStorage/hashwright.hashwright/history.json'))));
});

describe('the editor in Simplified Chinese', () => {
  const chinese = JSON.parse(readFileSync(inProject('l10n/bundle.l10n.zh-cn.json'), 'utf8'));
  let code: Workbench;
  before(
    async () =>
      (code = await openWorkbench(folderWith(FILES), {
        vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE],
        locale: 'zh-CN',
      })),
  );
  after(() => code?.close());

  it('has the menus, the verdicts and the panel in Chinese', async () => {
    await code.file('SHA256SUMS').click();
    await eventually(async () => assert.deepEqual(await code.verdicts(), [chinese.matches, chinese.differs, '']));
    await code.rightClick('a.txt', '计算文件哈希');
    await code.item('a.txt').getByPlaceholder(chinese['Paste the expected hash']).fill(md5('abc'));
    await shows(code.item('a.txt'), chinese['Matches: this is its {0}.'].replace('{0}', 'MD5'));
    await code.screenshot('Chinese');
  });
});
