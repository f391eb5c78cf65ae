// A page's digests, in the installed packages.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { eventually, md5, pattern, sha256 } from '../../support/files';
import { shows } from '../../support/gestures';
import { sri } from '../../support/pages';
import { inProject } from '../../support/product';
import { tool } from '../../support/programs';
import { editorWith, NATIVE, WEB, type Editor } from '../../support/shared-editor';
import { SITE_SCENE } from '../../support/site-scene';

const QUIET = {
  'package-lock.json': readFileSync(inProject('package-lock.json')),
  'renamed.json': readFileSync(inProject('package-lock.json')),
  'minified.html': `${'<p class=a>text</p>'.repeat(20_000)}<script src=//cdn.invalid/a.js integrity=${sri('a')}></script>`,
  'template.html': '<script src="{{ app }}" integrity="{{ sri }}"></script>',
  'half.yml': '- name: half.yml\n  sha256: "',
};

const BAG = {
  'bag/bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
  'bag/manifest-md5.txt': `${md5('a')}  data/a\n`,
  'bag/data/a': 'a',
  'bag/data/b': 'b',
};
/** What moto 5.2.7 gave upload.bin, sent as one part. */
const ETAG = '"8095c9a55a015997641a73d5b29c8e54-1"';

const words = async (code: Editor) => (await code.verdicts()).map((word) => word.trim()).filter(Boolean);
const sidecars = ({ profile }: Editor) =>
  tool('.', 'ps', '-eo', 'args')
    .split('\n')
    .filter((line) => line.startsWith(profile) && line.includes('hashwright-sidecar'));

async function typeAndSave(code: Editor, text: string) {
  await code.lines.last().click();
  await code.page.keyboard.type(text);
  await code.page.keyboard.press('Control+s');
}

for (const setup of [NATIVE, WEB]) {
  // A quick run repeats in the web package only the cases that need its own engine and bundles.
  const slowOnWeb = setup === WEB ? ' @slow' : '';
  describe(`digests inside other files, in the ${setup.package} package`, () => {
    it(`shows nothing, and starts no sidecar, until a file has a digest of a local one${slowOnWeb}`, async () => {
      const code = await editorWith(
        { ...QUIET, ...SITE_SCENE, 'assets.yml': `site/app.css: ${sha256('old')}\n` },
        setup,
        { settings: { 'hashwright.statusBar.enabled': false } },
      );
      // The window before the reload may have had one.
      await eventually(() => assert.deepEqual(sidecars(code), []));
      for (const name of Object.keys(QUIET)) {
        await code.file(name).click();
        await code.page.waitForTimeout(1500);
        assert.deepEqual([await code.topLine.count(), await words(code), sidecars(code)], [0, [], []], name);
      }
      await code.file('assets.yml').click();
      await shows(code.topLine, 'site/app.css does not match');
      assert.equal(sidecars(code).length, Number(setup === NATIVE));
    });

    it('verifies a CRC in a name, and an ETag where the engine can', async () => {
      const code = await editorWith({ 'clip [D3D99E8B].mkv': 'A', 'upload.bin': pattern(1000) }, setup);
      await code.rightClick('clip [D3D99E8B].mkv', 'Verify');
      await shows(code.item('clip [D3D99E8B].mkv'), 'matches the CRC-32 in its name.');
      await code.rightClick('upload.bin', 'Verify');
      await code.answer('No checksum file was found', ETAG);
      const card = code.item('upload.bin');
      await shows(
        card,
        setup === NATIVE ? 'The S3 ETag with parts of 8 MiB hash matches.' : "needs Hashwright's native engine",
      );
      await card.getByRole('textbox').fill(ETAG.replace('8095', '0000'));
      await shows(card, setup === NATIVE ? 'usual part size' : "needs Hashwright's native engine");
    });

    it(`goes from a manifest to its whole bag, and updates that${slowOnWeb}`, async () => {
      const code = await editorWith(BAG, setup);
      await code.open('bag', 'manifest-md5.txt');
      await code.clickOnTopLine('Check the whole bag');
      await shows(code.item('bagit.txt'), 'manifest-md5.txt does not list data/b.');
      await code.rightClick('bagit.txt', 'Hashwright', 'Update Checksum File');
      await code.page.getByRole('dialog').getByRole('button', { name: 'Update', exact: true }).click();
      await eventually(() =>
        assert.equal(code.read('bag/manifest-md5.txt'), `${md5('a')}  data/a\n${md5('b')}  data/b\n`),
      );
    });

    it('puts each verdict before its digest, and fixes one from the keyboard', async () => {
      const code = await editorWith(SITE_SCENE, setup);
      await code.open('site', 'index.html');
      await eventually(async () =>
        assert.deepEqual(await words(code), ['matches', 'matches', 'matches', 'mismatch', 'not checked']),
      );
      await code.page.locator('.view-line').getByText('charts.js').click();
      await code.page.keyboard.press('Control+.');
      await code.page.getByText('Update the hash of charts.js').waitFor();
      await code.page.keyboard.press('Enter');
      await shows(code.topLine, '4 hashes match');
    });

    it(`tells of a closed page when its script is saved, and updates it${slowOnWeb}`, async () => {
      const code = await editorWith(SITE_SCENE, setup);
      const page = (script: string) => `<p>  \n<script src=../site/app.js integrity=${sri(script)}></script>\r\n`;
      code.write({ 'site/other.html': page(code.read('site/app.js')) });
      await code.open('site', 'app.js');
      await typeAndSave(code, '1;');
      await shows(code.toasts, `app.js no longer matches its hash in ${code.prefix}site/index.html and 1 more.`);
      await code.page.getByRole('button', { name: 'Update the Hash' }).click();
      await eventually(() => assert.ok(code.read('site/index.html').includes(sri(code.read('site/app.js'), 'sha256'))));
      await eventually(() => assert.equal(code.read('site/other.html'), page(code.read('site/app.js'))));
    });

    it(`does not report success for a page that is left unsaved, and warns again when that is discarded${slowOnWeb}`, async () => {
      const page = `<script src=app.js integrity=${sri('0;')}></script>\n`;
      const code = await editorWith({ 'app.js': '0;', 'index.html': page }, setup);
      await code.open('index.html');
      await shows(code.topLine, 'app.js matches');
      await code.lines.last().click();
      await code.page.keyboard.type('draft');
      await code.open('app.js');
      await shows(code.lines, /^0;$/);
      await typeAndSave(code, '1;');
      await code.page.getByRole('button', { name: 'Update the Hash' }).click();
      await shows(code.toasts, /^Save index\.html to finish[^\n]*$/);
      await code.page.getByRole('tab', { name: /index\.html/ }).click({ button: 'middle' });
      await code.pressInDialog("Don't Save");
      await shows(code.toasts, 'app.js no longer matches its hash');
      assert.equal(code.read('index.html'), page);
    });

    it(`searches the other folders for such pages, but not node_modules, and finds one that is new${slowOnWeb}`, async () => {
      const page = (script: string) => `<script src=../../assets/app.js integrity=${sri(script)}></script>`;
      const files = {
        'assets/app.js': '0;',
        'pages/shop/cart.html': page('0;'),
        'node_modules/lib/demo.html': page('0;'),
      };
      const code = await editorWith(files, setup);
      await code.open('assets', 'app.js');
      await typeAndSave(code, '1;');
      await shows(code.toasts, `app.js no longer matches its hash in ${code.prefix}pages/shop/cart.html.`);
      await code.page.getByRole('button', { name: 'Update the Hash' }).click();
      await eventually(() => assert.equal(code.read('pages/shop/cart.html'), page('0;1;')));

      code.write({ 'blog/2026/post.html': page('0;1;') });
      await code.file('blog').waitFor();
      await typeAndSave(code, '2;');
      await shows(code.toasts, /app\.js no longer matches its hash in \S+ and 1 more\./);
    });
  });
}
