// At 1366 x 768 with the side bar open, what matters is in view.
import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { eventually } from '../support/files';
import { shows } from '../support/gestures';
import { DECAYED, PRESENT, PRESENT_LINE, sceneFiles } from '../support/scenes';
import { editorWith, type Editor } from '../support/shared-editor';

describe('on a laptop', () => {
  let code: Editor;
  beforeEach(async () => {
    code = await editorWith(sceneFiles());
    await code.page.setViewportSize({ width: 1366, height: 768 });
  });
  const line = (text: string) => code.lines.filter({ hasText: text });
  const status = (id: string) => code.page.locator(`.statusbar-item[id="status.editor.${id}"]`);

  it("leads to the one file of a release, and shows its line's name and verdict without scrolling", async () => {
    await code.open('release', 'SHA512SUMS');
    await code.clickOnTopLine(`${PRESENT} matches`);
    await shows(status('selection'), `Ln ${PRESENT_LINE},`);
    await eventually(async () => {
      assert.ok((await code.verdicts()).includes('matches'));
      const name = await line(PRESENT).getByText(PRESENT).boundingBox();
      const view = await code.page.locator('.editor-instance .decorationsOverviewRuler').boundingBox();
      assert.ok(name && view && name.x + name.width < view.x);
    });
    await code.page.keyboard.press('Shift+End');
    await code.page.keyboard.press('Control+C');
    const listed = code.read('release/SHA512SUMS').split('\n')[PRESENT_LINE - 1];
    await code.clipboardHolds(listed);
  });

  it('leads to the one bad file of a data set, and colours nothing but verdicts', async () => {
    await code.open('survey', 'survey.sha256');
    await code.clickOnTopLine(`Failed: ${DECAYED} does not match`);
    await shows(status('selection'), 'Ln 18,');
    await line('station-01').locator('.mtkb').waitFor();
    const colours = await code.page
      .locator('.editor-instance .view-line span[class^=mtk]')
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    assert.equal(new Set(colours).size, 1);
  });

  it('shows a card for a download that the browser renamed, and for one that differs', async () => {
    await code.open('installer');
    await code.rightClick('setup (1).exe', 'Verify');
    await shows(
      code.item('setup (1).exe'),
      /Matches.*against the entry for setup\.exe.*SHA256SUMS, line 1.*Expected.*Actual.*you can use the file/s,
    );
    await code.rightClick('setup.msi', 'Verify');
    await shows(code.item('setup.msi'), /Does not match.*line 2.*Do not use this file/s);
    assert.ok((await code.item('setup.msi').locator('mark').count()) > 64);
    await code.item('setup.msi').getByRole('button', { name: 'SHA256SUMS, line 2' }).click();
    await shows(status('selection'), 'Ln 2,');
  });

  it('does not pass a renamed download that holds the bytes of another entry', async () => {
    copyFileSync(code.at('installer/setup (1).exe'), code.at('installer/setup (2).msi'));
    await code.open('installer');
    await code.rightClick('setup (2).msi', 'Verify');
    await shows(code.item('setup (2).msi').locator('.verdict.bad'), 'Does not match');
    await shows(code.item('setup (2).msi'), 'the content that is listed for setup.exe');
    await code.screenshot('a renamed download with other bytes');
  });

  it('leaves a script its language', async () => {
    await code.file('update-checksums').click();
    await shows(status('mode'), 'Shell Script');
  });
});
