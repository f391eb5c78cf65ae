// The walkthrough's pictures. It shows them about 450 pixels wide, so they are of a small window.
import path from 'node:path';
import { folderWith, line, noise, writeFiles } from '../support/files';
import { shows } from '../support/gestures';
import { inProject } from '../support/product';
import { openWorkbench } from '../support/workbench';

const TOOL = noise(3 << 20);
const FILES = {
  'tool-2.4.zip': TOOL,
  'notes.txt': 'Version 2.4\n\nStarts twice as fast.\n',
  'data.csv': 'changed',
  SHA256SUMS:
    line('as published', 'data.csv') +
    line('Version 2.4\n\nStarts twice as fast.\n', 'notes.txt') +
    line(TOOL, 'tool-2.4.zip'),
};

export async function pictureWalkthrough(look: string, theme: string) {
  const code = await openWorkbench(writeFiles(path.join(folderWith(), 'Downloads'), FILES), {
    vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE],
    settings: {
      'workbench.colorTheme': theme,
      'workbench.activityBar.location': 'hidden',
      'breadcrumbs.enabled': false,
      'editor.minimap.enabled': false,
      'hashwright.algorithms': ['md5', 'sha256'],
    },
  });
  const { page } = code;
  const picture = async (step: string, prepare = async () => {}) => {
    await page.keyboard.press('Control+b');
    await page.setViewportSize({ width: 600, height: 400 });
    await page.mouse.move(300, 5);
    await page.waitForTimeout(500);
    await prepare();
    await page.waitForTimeout(800);
    await page.screenshot({
      path: inProject('media/walkthrough', `${step}-${look}.png`),
      clip: { x: 0, y: 35, width: 600, height: 365 },
    });
    await page.setViewportSize({ width: 1366, height: 768 });
    await code.closeAll();
    await code.command('View: Show Explorer');
  };
  try {
    await code.rightClick('tool-2.4.zip', 'Hash File');
    await shows(code.item('tool-2.4.zip'), /SHA-256\s+\w{64}/);
    await picture('hash');
    await code.rightClick('tool-2.4.zip', 'Verify');
    await code.panel.locator('.verdict.good').waitFor();
    await picture('verify');
    await code.file('SHA256SUMS').click();
    await shows(page.locator('.codelens-decoration'), 'data.csv does not match');
    await picture('inline');
    await code.file('notes.txt').click();
    await shows(code.statusItem, 'matches');
    await picture('status', async () => {
      await code.statusItem.hover();
      await shows(page.locator('.monaco-hover'), 'The file matches SHA256SUMS');
    });
  } finally {
    await code.close();
  }
}
