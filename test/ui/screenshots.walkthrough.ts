// The walkthrough's pictures. On a laptop it shows them about 450 pixels wide, so they are of a window that narrow,
// cropped to the content, and at twice the resolution.
import path from 'node:path';
import type { Locator } from 'playwright-core';
import { folderWith, line, noise, writeFiles } from '../support/files';
import { shows } from '../support/gestures';
import { inProject } from '../support/product';
import { openWorkbench } from '../support/workbench';

const WIDTH = 450;
const TITLE_BAR_HEIGHT = 35;
const MARGIN = 10;
const INTACT = {
  'app.dmg': noise(2 << 20),
  'app.exe': noise(3 << 20),
  'app.zip': noise(1 << 20),
  'manual.pdf': noise(9000),
  'notes.txt': 'Version 2.4\n\nStarts twice as fast.\n',
};
const LISTED = { ...INTACT, 'data.csv': 'as published' };
const FILES = {
  ...INTACT,
  'data.csv': 'changed',
  SHA256SUMS: Object.keys(LISTED)
    .sort()
    .map((name) => line(LISTED[name], name))
    .join(''),
};

export async function pictureWalkthrough(look: string, theme: string) {
  const code = await openWorkbench(writeFiles(path.join(folderWith(), 'Downloads'), FILES), {
    vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE],
    deviceScaleFactor: 2,
    settings: {
      'workbench.colorTheme': theme,
      'workbench.activityBar.location': 'hidden',
      'breadcrumbs.enabled': false,
      'editor.minimap.enabled': false,
      'editor.lineNumbers': 'off',
      'editor.folding': false,
      'editor.lineHeight': 30,
      'hashwright.algorithms': ['md5', 'sha1', 'sha256'],
    },
  });
  const { page } = code;
  const narrowWindow = async (width = WIDTH, height = 768) => {
    await page.keyboard.press('Control+b');
    await page.setViewportSize({ width, height });
    await page.mouse.move(300, 5);
    await page.waitForTimeout(1000);
  };
  const picture = async (step: string, top: number, last: Locator) => {
    const { y, height } = await last.boundingBox();
    await page.screenshot({
      path: inProject('media/walkthrough', `${step}-${look}.png`),
      clip: { x: 0, y: top, width: page.viewportSize().width, height: y + height + MARGIN - top },
    });
    await page.setViewportSize({ width: 1366, height: 768 });
    await code.closeAll();
    await code.command('View: Show Explorer');
  };
  const above = async (first: Locator) => (await first.boundingBox()).y - MARGIN / 2;
  try {
    await code.rightClick('app.zip', 'Hash File');
    await shows(code.item('app.zip'), /SHA-256\s+\w{64}/);
    await narrowWindow();
    await picture('hash', TITLE_BAR_HEIGHT, code.item('app.zip'));

    await code.rightClick('app.zip', 'Verify');
    await code.panel.locator('.verdict.good').waitFor();
    await narrowWindow();
    await picture('verify', await above(code.item('app.zip')), code.item('app.zip'));

    await code.file('SHA256SUMS').click();
    await shows(code.topLine, 'does not match');
    await narrowWindow();
    await picture('inline', TITLE_BAR_HEIGHT, code.lines.filter({ hasText: 'notes.txt' }));

    await code.file('notes.txt').click();
    await shows(code.statusItem, 'matches');
    // In a narrower window, the status bar would cut the item short.
    await narrowWindow(560, 300);
    await code.statusItem.hover();
    await shows(page.locator('.monaco-hover'), 'The file matches SHA256SUMS');
    await page.waitForTimeout(500);
    await picture('status', TITLE_BAR_HEIGHT, code.statusItem);
  } finally {
    await code.close();
  }
}
