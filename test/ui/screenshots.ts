// npm run screenshots: the pictures of the README and the walkthrough, and in out/screenshots each theme, wide and narrow.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith, noise, sha256, writeFiles } from '../support/files';
import { cli, inProject } from '../support/product';
import { openWorkbench, shows } from '../support/workbench';

const folder = path.join(folderWith(), 'downloads');
cpSync(inProject('sample'), folder, { recursive: true });
const image = noise(24 << 20);
writeFiles(folder, { 'backup.img': image });
cli(folder, ['tree', 'create', 'backup.img']);
writeFileSync(
  path.join(folder, 'backup.img'),
  image
    .fill(0, 3 << 20, (3 << 20) + 900_000)
    .fill(0, 11 << 20, (11 << 20) + 9)
    .fill(0, 19 << 20, 20 << 20),
);

const code = await openWorkbench(folder, {
  vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE],
  settings: { 'workbench.editor.openSideBySideDirection': 'down' },
});
const { page, panel } = code;
mkdirSync(inProject('media/screenshots'), { recursive: true });
async function publish(name: string, height: number) {
  if ((await code.toasts.count()) > 0) await code.command('Notifications: Clear All Notifications');
  await page.setViewportSize({ width: name === 'overview' || name === 'inline' ? 1520 : 1280, height });
  await page.mouse.move(900, 10);
  await page.waitForTimeout(1200);
  await page.screenshot({ path: inProject('media/screenshots', `${name}.png`) });
  await page.setViewportSize({ width: 1280, height: 900 });
}
const expect = (name: string, digest: string) => code.item(name).getByRole('textbox').fill(digest);
const original = (name: string) => sha256(readFileSync(path.join(folder, name)));

try {
  for (const name of ['release', 'photos']) await code.file(name).click();
  await code.file('SHA256SUMS').click();
  await shows(page.locator('.codelens-decoration'), 'Verify again');
  await publish('inline', 340);

  await code.rightClick('app-1.0.bin', 'Hash File');
  await expect('app-1.0.bin', original('release/app-1.0.bin'));
  const sash = await page.locator('.part.editor .monaco-sash.horizontal:not(.disabled)').first().boundingBox();
  await page.mouse.move(800, sash.y + 2);
  await page.mouse.down();
  await page.mouse.move(800, 290, { steps: 4 });
  await page.mouse.up();
  await publish('overview', 720);
  await code.reset();

  await code.rightClick('release', 'Hash File');
  await shows(code.item('CHANGES.txt'), /BLAKE3\s+\w{64}/);
  await publish('panel', 640);
  await panel.getByRole('button', { name: 'Clear all' }).click();
  await code.rightClick('logo.png', 'Hash File');
  await expect('logo.png', original('photos/logo.png').replace(/^(.{20}).{3}/, '$1fff'));
  await publish('verify', 500);
  await panel.getByRole('button', { name: 'Clear all' }).click();
  await code.rightClick('backup.img', 'Hashwright', 'Locate Damage');
  await shows(code.item('backup.img'), 'Damaged');
  await publish('damage', 440);

  await code.rightClick('SHA256SUMS', 'Hashwright', 'Audit Checksum File');
  await shows(code.item('Audit of SHA256SUMS'), 'FAILED');
  await panel.getByRole('row', { name: /CHANGES/ }).click();
  await code.rightClick('logo.png', 'Hash File');
  await expect('logo.png', original('photos/logo.png'));
  await code.command('Notifications: Clear All Notifications');
  for (const theme of ['Light Modern', 'Dark High Contrast', 'Light High Contrast', 'Dark Modern']) {
    await code.command('Preferences: Color Theme');
    await code.pick(theme);
    for (const [shape, width] of [
      ['wide', 1300],
      ['narrow', 620],
    ] as const) {
      await page.setViewportSize({ width, height: 1250 });
      await page.waitForTimeout(1000);
      await code.screenshot(`${theme} ${shape}`);
    }
    await page.setViewportSize({ width: 1280, height: 900 });
  }
} catch (error) {
  await code.screenshot('failed');
  throw error;
} finally {
  await code.close();
}
