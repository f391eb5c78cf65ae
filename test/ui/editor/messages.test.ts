import assert from 'node:assert/strict';
import { code, HOSTILE } from '../../support/everyday';
import { eventually } from '../../support/files';
import { shows } from '../../support/workbench';

export function hostileNames() {
  describe('a hostile name', () => {
    it('stays text in the panel, hovers, notifications and the status bar', async () => {
      await code.rightClick('odd', 'Hash File');
      for (const name of HOSTILE) await shows(code.item(name).locator('h2'), name);
      assert.equal(await code.panel.locator('img').count(), 0);
      await code.file('odd').click();
      for (const name of HOSTILE.slice(0, 3)) {
        await code.rightClick(name, 'Verify');
        await eventually(async () =>
          assert.ok((await code.toasts.allInnerTexts()).join().replaceAll('\u200b', '').includes(`${name} differs`)),
        );
        assert.equal(await code.toasts.locator('a, img, .codicon').count(), 0);
        await code.command('Notifications: Clear All Notifications');
      }
      await code.reset();

      const hover = code.page.locator('.monaco-hover:visible');
      await code.file('MD5SUMS').click();
      await shows(code.page.locator('.codelens-decoration'), '4 files differ');
      for (const [index, name] of HOSTILE.entries()) {
        await code.page.mouse.move(900, 800);
        await hover.waitFor({ state: 'hidden' });
        await code.page
          .locator('.editor-instance .view-line')
          .nth(index)
          .hover({ position: { x: 20, y: 5 } });
        await shows(hover, `${name}: differs`);
        assert.equal(
          await hover.locator('.rendered-markdown').locator('img, .codicon, a[data-href^=command]').count(),
          0,
        );
      }
      await code.file(HOSTILE[2]).click();
      await shows(code.statusItem, 'differs');
      await code.statusItem.hover();
      await shows(hover, HOSTILE[2]);
      await code.file('odd').click();
    });
  });
}
