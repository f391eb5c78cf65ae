import assert from 'node:assert/strict';
import { eventually, md5 } from '../../support/files';
import { shows } from '../../support/gestures';
import { editorWith } from '../../support/shared-editor';

const HOSTILE = ['<img src=x onerror=alert(1)>', '[x](command:workbench.action.quit)', '$(check)', '=1+1'];

describe('a hostile name', () => {
  it('stays text in the panel, hovers, notifications and the status bar', async () => {
    const code = await editorWith({
      ...Object.fromEntries(HOSTILE.map((name) => [`odd/${name}`, 'abc'])),
      [`${HOSTILE[1]} $(check)/a`]: '',
      'odd/MD5SUMS': HOSTILE.map((name) => `${md5('x')}  ${name}\n`).join(''),
    });
    await code.rightClick('odd', 'Hash Folder');
    for (const name of HOSTILE) await shows(code.rows, name);
    await code.open('odd');
    for (const name of HOSTILE.slice(0, 3)) {
      await code.rightClick(name, 'Verify');
      await shows(code.item(name), `${name} does not match MD5SUMS.`);
    }
    assert.equal(await code.panel.locator('img').count(), 0);
    // A folder with no checksum file is named in a notification.
    await code.rightClick(`${HOSTILE[1]} $(check)`, 'Verify');
    await eventually(async () =>
      assert.ok((await code.toasts.allInnerTexts()).join().replaceAll('\u200b', '').includes(`${HOSTILE[1]} $(check)`)),
    );
    assert.equal(await code.toasts.locator('a, img, .codicon').count(), 0);
    await code.closeAll();

    const hover = code.page.locator('.monaco-hover:visible');
    await code.file('MD5SUMS').click();
    await shows(code.topLine, '4 files do not match');
    for (const [index, name] of HOSTILE.entries()) {
      await code.page.mouse.move(900, 800);
      await hover.waitFor({ state: 'hidden' });
      await code.lines.nth(index).hover({ position: { x: 20, y: 5 } });
      await shows(hover, `${name}: mismatch`);
      assert.equal(
        await hover.locator('.rendered-markdown').locator('img, .codicon, a[data-href^=command]').count(),
        0,
      );
    }
    await code.file(HOSTILE[2]).click();
    await shows(code.statusItem, 'mismatch');
    await code.statusItem.hover();
    await shows(hover, HOSTILE[2]);
  });
});
