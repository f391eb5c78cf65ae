// At 1366 x 768 with the side bar open, what matters is in view.
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from '../support/files';
import { DECAYED, PRESENT, PRESENT_LINE, scenes } from '../support/scenes';
import { openWorkbench, shows, useWorkbench, type Workbench } from '../support/workbench';

describe('on a laptop', () => {
  const folder = scenes();
  let code: Workbench;
  useWorkbench(
    () =>
      openWorkbench(folder, {
        vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE],
        settings: { 'workbench.colorTheme': 'Default Light Modern' },
      }),
    (workbench) => (code = workbench),
  );
  before(async () => {
    await code.page.setViewportSize({ width: 1366, height: 768 });
    for (const name of ['survey', 'release', 'installer']) await code.file(name).click();
  });
  const lens = (text: string) => code.page.locator('.codelens-decoration a').filter({ hasText: text });
  const line = (text: string) => code.page.locator('.editor-instance .view-line').filter({ hasText: text });
  const status = (id: string) => code.page.locator(`.statusbar-item[id="status.editor.${id}"]`);

  it("leads to the one file of a release, and shows its line's name and verdict without scrolling", async () => {
    await code.file('SHA512SUMS').click();
    await lens(`${PRESENT} matches · 299 others are not here`).click();
    await shows(status('selection'), `Ln ${PRESENT_LINE},`);
    await eventually(async () => {
      assert.ok((await code.verdicts()).includes('matches'));
      const [name, view] = [
        await line(PRESENT).getByText(PRESENT).boundingBox(),
        await code.page.locator('.editor-instance .decorationsOverviewRuler').boundingBox(),
      ];
      assert.ok(name.x + name.width < view.x);
    });
    await code.page.keyboard.press('Shift+End');
    await code.page.keyboard.press('Control+C');
    const listed = readFileSync(path.join(folder, 'release/SHA512SUMS'), 'utf8').split('\n')[PRESENT_LINE - 1];
    await eventually(async () => assert.equal(await code.clipboard(), listed));
  });

  it('leads to the one bad file of a data set, and colours nothing but verdicts', async () => {
    await code.file('survey.sha256').click();
    await lens(`${DECAYED} differs · 39 files match`).click();
    await shows(status('selection'), 'Ln 18,');
    await line('station-01').locator('.mtkb').waitFor();
    const colours = await code.page
      .locator('.editor-instance .view-line span[class^=mtk]')
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    assert.equal(new Set(colours).size, 1);
  });

  it('shows a card for a download that the browser renamed, and for one that differs', async () => {
    await code.rightClick('setup (1).exe', 'Verify');
    await shows(
      code.item('setup (1).exe'),
      /Matches.*the one for setup\.exe was used.*SHA256SUMS, line 1.*Expected.*Actual.*you can use the file/s,
    );
    await code.rightClick('setup.msi', 'Verify');
    await shows(code.item('setup.msi'), /Differs.*line 2.*Do not use this file/s);
    assert.ok((await code.item('setup.msi').locator('mark').count()) > 64);
    await code.item('setup.msi').getByRole('button', { name: 'SHA256SUMS, line 2' }).click();
    await shows(status('selection'), 'Ln 2,');
  });

  it('does not pass a renamed download that holds the bytes of another entry', async () => {
    copyFileSync(path.join(folder, 'installer/setup (1).exe'), path.join(folder, 'installer/setup (2).msi'));
    await code.rightClick('setup (2).msi', 'Verify');
    await shows(code.item('setup (2).msi').locator('.verdict.bad'), 'Differs');
    await shows(code.item('setup (2).msi'), 'the digest that is listed for setup.exe');
    await code.screenshot('a renamed download with other bytes');
  });

  it('leaves a script its language', async () => {
    await code.file('update-checksums').click();
    await shows(status('mode'), 'Shell Script');
  });
});
