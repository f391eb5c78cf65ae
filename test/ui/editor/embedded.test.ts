// A page's digests, in the installed packages.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { textOf } from '../../support/embedded';
import { eventually, folderWith, md5, pattern, sha256, writeFiles } from '../../support/files';
import { sri } from '../../support/pages';
import { inProject } from '../../support/product';
import { tool } from '../../support/programs';
import { SITE_SCENE } from '../../support/site-scene';
import { openWorkbench, shows, useWorkbench, type Workbench } from '../../support/workbench';

const QUIET = {
  'package-lock.json': readFileSync(inProject('package-lock.json')),
  'renamed.json': readFileSync(inProject('package-lock.json')),
  'minified.html': `${'<p class=a>text</p>'.repeat(20_000)}<script src=//cdn.invalid/a.js integrity=${sri('a')}></script>`,
  'template.html': '<script src="{{ app }}" integrity="{{ sri }}"></script>',
  'half.yml': '- name: half.yml\n  sha256: "',
};

const OTHERS = {
  'bag/bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
  'bag/manifest-md5.txt': `${md5('a')}  data/a\n`,
  'bag/data/a': 'a',
  'bag/data/b': 'b',
  'clip [D3D99E8B].mkv': 'A',
  'upload.bin': pattern(1000),
};
/** What moto 5.2.7 gave upload.bin, sent as one part. */
const ETAG = '"8095c9a55a015997641a73d5b29c8e54-1"';

for (const kind of ['NATIVE', 'WEB']) {
  describe(`digests inside other files, in the ${kind.toLowerCase()} package`, () => {
    let code: Workbench;
    const folder = folderWith({ ...SITE_SCENE, ...QUIET, ...OTHERS, 'assets.yml': `site/app.css: ${sha256('old')}\n` });
    useWorkbench(
      () =>
        openWorkbench(folder, {
          vsixes: [process.env[`HASHWRIGHT_VSIX_${kind}`]],
          settings: { 'hashwright.statusBar.enabled': false, 'files.trimTrailingWhitespace': true },
        }),
      (workbench) => (code = workbench),
    );
    const lenses = () => code.page.locator('.codelens-decoration');
    async function openIn(parent: string, name: string) {
      if ((await code.file(parent).getAttribute('aria-expanded')) !== 'true') await code.file(parent).click();
      await code.file(name).click();
    }
    const words = async () => (await code.verdicts()).map((word) => word.trim()).filter(Boolean);
    const sidecars = () =>
      tool(folder, 'ps', '-eo', 'args')
        .split('\n')
        .filter((line) => line.startsWith(code.profile) && line.includes('hashwright-sidecar'));

    it('shows nothing, and starts no sidecar, until a file has a digest of a local one', async () => {
      for (const name of Object.keys(QUIET)) {
        await code.file(name).click();
        await code.page.waitForTimeout(1500);
        assert.deepEqual([await lenses().count(), await words(), sidecars()], [0, [], []], name);
      }
      await code.file('assets.yml').click();
      await shows(lenses(), 'site/app.css differs');
      assert.equal(sidecars().length, Number(kind === 'NATIVE'));
    });

    it('verifies a CRC in a name, and an ETag where the engine can', async () => {
      await code.rightClick('clip [D3D99E8B].mkv', 'Verify');
      await shows(code.item('clip [D3D99E8B].mkv'), 'It matches the CRC-32 in its name.');
      await code.rightClick('upload.bin', 'Verify');
      await code.answer('No checksum file beside', ETAG);
      const card = code.item('upload.bin');
      await shows(card, kind === 'NATIVE' ? 'Matches: this is its S3 ETag' : 'needs the native engine');
      await card.getByRole('textbox').fill(ETAG.replace('8095', '0000'));
      await shows(card, kind === 'NATIVE' ? 'Inconclusive' : 'needs the native engine');
    });

    it('goes from a manifest to its whole bag, and updates that', async () => {
      await openIn('bag', 'manifest-md5.txt');
      // The line on top can drop a click just after it appears.
      await eventually(async () => {
        await lenses().getByText('Check the whole bag').click();
        await code.item('bagit.txt').waitFor({ timeout: 5000 });
      });
      await shows(code.item('bagit.txt'), 'manifest-md5.txt does not list data/b.');
      await code.rightClick('bagit.txt', 'Hashwright', 'Update Checksum File');
      await code.page.getByRole('dialog').getByRole('button', { name: 'Update', exact: true }).click();
      await eventually(() =>
        assert.equal(textOf(folder, 'bag/manifest-md5.txt'), `${md5('a')}  data/a\n${md5('b')}  data/b\n`),
      );
    });

    it('puts each verdict before its digest, and mends one from the keyboard', async () => {
      await openIn('site', 'index.html');
      await eventually(async () =>
        assert.deepEqual(await words(), ['matches', 'matches', 'matches', 'differs', 'not checked']),
      );
      await code.page.locator('.view-line').getByText('charts.js').click();
      await code.page.keyboard.press('Control+.');
      await code.page.getByText('Update the digest of charts.js').waitFor();
      await code.page.keyboard.press('Enter');
      await shows(lenses(), '4 digests match');
    });

    it('tells of a closed page when its script is saved, and updates it', async () => {
      const page = (script: string) => `<p>  \n<script src=../site/app.js integrity=${sri(script)}></script>\r\n`;
      writeFiles(folder, { 'site/other.html': page(textOf(folder, 'site/app.js')) });
      await openIn('site', 'app.js');
      await code.page.locator('.editor-instance .view-line').last().click();
      await code.page.keyboard.type('1;');
      await code.page.keyboard.press('Control+s');
      await shows(code.toasts, 'app.js no longer matches its digest in site/index.html and 1 more.');
      await code.page.getByRole('button', { name: 'Update the Digest' }).click();
      await eventually(() =>
        assert.ok(textOf(folder, 'site/index.html').includes(sri(textOf(folder, 'site/app.js'), 'sha256'))),
      );
      await eventually(() => assert.equal(textOf(folder, 'site/other.html'), page(textOf(folder, 'site/app.js'))));
    });
  });
}
