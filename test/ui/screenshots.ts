// npm run screenshots: the README's pictures, and in out/screenshots each scene on a laptop, in each theme and in Chinese.
import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../support/command-line';
import { folderWith, noise, writeFiles } from '../support/files';
import { shows } from '../support/gestures';
import { inProject } from '../support/product';
import { DECAYED, PRESENT, sceneFiles } from '../support/scenes';
import { SIGNED_IMAGE, signedScene } from '../support/signed-scene';
import { SITE_SCENE } from '../support/site-scene';
import { openWorkbench } from '../support/workbench';
import { pictureWalkthrough } from './screenshots.walkthrough';

const LOOKS = {
  dark: ['Default Dark Modern', 'en-US'],
  light: ['Default Light Modern', 'en-US'],
  contrast: ['Default High Contrast', 'en-US'],
  chinese: ['Default Light Modern', 'zh-CN'],
};
/** Of the dark ones. */
const PUBLISHED = {
  'data-set': 'overview',
  release: 'inline',
  download: 'verify',
  hashes: 'panel',
  damage: 'damage',
  unconfirmed: 'signature',
  page: 'page',
};

if ('walkthrough'.match(process.env.HASHWRIGHT_GREP ?? ''))
  for (const look of ['dark', 'light']) await pictureWalkthrough(look, LOOKS[look][0]);

for (const [look, [theme, locale]] of Object.entries(LOOKS).filter(([look]) =>
  look.match(process.env.HASHWRIGHT_GREP ?? ''),
)) {
  const folder = writeFiles(path.join(folderWith(), 'Downloads'), sceneFiles());
  const image = noise(24 << 20);
  writeFiles(folder, { 'backup.img': image });
  await cli(folder, ['tree', 'create', 'backup.img']);
  writeFiles(folder, { 'backup.img': image.fill(0, 3 << 20, (3 << 20) + 900_000).fill(0, 11 << 20, (11 << 20) + 9) });

  const code = await openWorkbench(folder, {
    vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE],
    settings: { 'workbench.colorTheme': theme },
    locale,
  });
  const { page, panel } = code;
  const titles = JSON.parse(
    readFileSync(inProject(locale === 'zh-CN' ? 'package.nls.zh-cn.json' : 'package.nls.json'), 'utf8'),
  );
  const menu = (name: string, ...commands: string[]) =>
    code.rightClick(name, ...commands.map((command) => titles[`command.${command}`] ?? command));
  const picture = async (scene: string) => {
    await page.mouse.move(900, 10);
    await page.waitForTimeout(1200);
    await code.screenshot(`${scene} ${look}`);
    if (look === 'dark' && scene in PUBLISHED)
      copyFileSync(
        inProject('out/screenshots', `${scene}-dark.png`),
        path.join(inProject('media/screenshots'), `${PUBLISHED[scene]}.png`),
      );
  };
  const lens = (text: string) => page.locator('.codelens-decoration a').filter({ hasText: text });
  try {
    await page.setViewportSize({ width: 1366, height: 768 });
    await code.command('Welcome: Open Walkthrough...');
    await code.pick(titles.walkthrough);
    await page.locator('.getting-started-media img').waitFor();
    await picture('walkthrough');
    await code.closeAll();
    await code.command('View: Show Explorer');

    for (const name of ['survey', 'release', 'installer']) await code.file(name).click();
    await menu('setup.msi', 'verify');
    await panel.locator('.verdict.bad').waitFor();
    await menu('setup (1).exe', 'verify');
    await panel.locator('.verdict.good').waitFor();
    await code.command('Notifications: Clear All Notifications');
    await picture('download');
    writeFiles(folder, { 'installer/setup (1).exe': 'overwritten' });
    await panel.locator('.verdict.warning').waitFor();
    await code.file('SHA256SUMS').click();
    await code.command('View: Split Editor Left');
    await code.command(`Hashwright: ${titles['command.showPanel']}`);
    await picture('changed');
    await code.closeAll();

    await code.file('SHA512SUMS').click();
    await lens(PRESENT).waitFor();
    await picture('release-top');
    await lens(PRESENT).click();
    await picture('release');
    await menu('SHA512SUMS', 'Hashwright', 'verifyChecksumFile');
    await shows(code.item('SHA512SUMS').locator('.banner'), PRESENT);
    await picture('release-table');
    await code.closeAll();

    await code.file('survey.sha256').click();
    await lens(DECAYED).waitFor();
    await picture('data-set');
    await menu('survey.sha256', 'Hashwright', 'verifyChecksumFile');
    await panel.getByRole('row', { name: /station-17/ }).click();
    await picture('data-set-table');
    await code.closeAll();

    await menu(PRESENT, 'hashFile');
    await shows(code.item(PRESENT), /BLAKE3\s+\w{64}/);
    await picture('hashes');
    await code.closeAll();
    await menu('backup.img', 'Hashwright', 'locateDamage');
    await panel.locator('.bar .bad').first().waitFor();
    await picture('damage');
    await code.closeAll();

    await menu('readings', 'hashFolder');
    await panel.getByRole('row', { name: /station-02/ }).click();
    await picture('folder');
    await code.closeAll();
    await code.select('SHA256SUMS', 'setup (1).exe', 'setup.msi');
    await menu('setup.msi', 'verify');
    await panel.locator('.banner.bad').waitFor();
    await picture('selection');
    await code.select('installer', 'release');
    writeFiles(folder, { 'release/setup.msi': 'shorter' });
    await menu('installer', 'Hashwright', 'compare');
    await panel
      .getByRole('row', { name: /setup\.msi/ })
      .first()
      .click();
    await picture('comparison');
    await code.closeAll();
    await code.select();

    for (const name of ['installer', 'release', 'survey']) await code.file(name).click();
    writeFiles(folder, SITE_SCENE);
    for (const name of ['site', 'index.html']) await code.file(name).click();
    await lens('charts.js').waitFor();
    await page.locator('.view-line').getByText('charts.js').click();
    await page.keyboard.press('Control+.');
    await picture('page');
    await code.closeAll();
    await code.file('app.js').click();
    await page.locator('.editor-instance .view-line').last().click();
    await page.keyboard.type('start();');
    await page.keyboard.press('Control+s');
    await code.toasts.first().waitFor();
    await picture('saved');
    await code.closeAll();
    await code.file('site').click();

    const signed = signedScene();
    writeFiles(folder, signed.files);
    await code.file('SHA256SUMS').click();
    await lens('⚠️').first().waitFor();
    await picture('unconfirmed-top');
    await code.closeAll();
    await menu(SIGNED_IMAGE, 'verify');
    await panel.locator('.signature .button').waitFor();
    await picture('unconfirmed');
    await panel.locator('.signature .button').click();
    await code.answer(/./, 'AB'.repeat(20));
    await panel.locator('.verdict.bad').waitFor();
    await picture('rejected');
    await panel.locator('.signature .button').click();
    await code.answer(/./, signed.publisher.fingerprint);
    await panel.locator('.signature.good').waitFor();
    await picture('trusted');
    await code.file('mirror').click();
    await menu('tool.sha256', 'verify');
    await menu('tool.zip', 'verify');
    await panel.locator('.verdict.bad').waitFor();
    await picture('forged');
    await code.closeAll();
    await code.file('tool.sha256').click();
    await lens('❌').first().waitFor();
    await picture('forged-top');
  } catch (error) {
    await code.screenshot('failed');
    throw error;
  } finally {
    await code.close();
  }
}
