import iconv from '@vscode/iconv-lite-umd';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { findUnpinnedElements } from '../../../../../src/checksums/embedded/html/unpinned';
import { SourceText } from '../../../../../src/checksums/embedded/source';
import { addToPolicy, applyEdits } from '../../../../../src/update/edits';
import { cli } from '../../../../support/command-line';
import { outline, textOf, update } from '../../../../support/embedded';
import { backdate, folderWith } from '../../../../support/files';
import { PAGES, sri } from '../../../../support/pages';
import { backend } from '../../../../support/product';
import { verify } from '../../../../support/verifying';

const script = (src: string, content: string) => `<script src="${src}" integrity="${sri(content)}"></script>\n`;
const policy = (text: string) => `<meta http-equiv=content-security-policy content="script-src '${sri(text)}'">`;

describe('a page', () => {
  it('is refused past its limit of policies', async () => {
    const withPolicies = (count: number) =>
      outline(folderWith({ 'p.html': `${policy('x').repeat(count)}<script>x</script>` }), 'p.html');
    assert.equal((await withPolicies(16))[0], 'ok');
    assert.match((await withPolicies(17)).join(), /^incomplete.*at most 16 policies/);
  });

  it('holds a file to an algorithm in capitals, as the specification does', async () => {
    const verdictWith = async (integrity: string) =>
      (
        await outline(
          folderWith({ 'a.js': 'a', 'p.html': `<script src=a.js integrity="${integrity}"></script>` }),
          'p.html',
        )
      )[0];
    const inCapitals = (content: string) => sri(content).replace('sha', 'SHA');
    assert.equal(await verdictWith(`${sri('a', 'sha256')} ${inCapitals('old')}`), 'failed');
    assert.equal(await verdictWith(inCapitals('a')), 'ok');
  });

  for (const { title, outcome, files } of PAGES) {
    it(`is ${outcome} with ${title}`, async () => {
      const folder = folderWith(files);
      const [before] = await outline(folder, 'index.html');
      assert.match(
        before,
        { fine: /ok/, stale: /failed/, blocked: /failed|incomplete/, unsure: /incomplete/ }[outcome],
      );
      if (outcome === 'unsure') return;
      assert.equal((await update(folder, 'index.html')).isWritten, outcome === 'stale');
      assert.equal((await outline(folder, 'index.html'))[0] === 'ok', outcome !== 'blocked');
    });
  }

  it('gets new digests in the old notation, and nothing else changes', async () => {
    const page = (js: string, css: string) =>
      `\ufeff<!-- é -->\r\n<link rel=preload as=script href=a.js integrity=${sri(js, 'sha256').replace('=', '')}>\n` +
      `<script  src = 'a.js'\r integrity='${sri(js, 'sha256')}?x\r\n${sri(js, 'sha512')}'></script>` +
      `<noscript><link rel=stylesheet href=a.css integrity="${sri(css)}"></noscript><p>${sri('old')}`;
    const folder = folderWith({ 'a.js': 'js', 'a.css': 'css', 'index.html': page('old', 'old') });
    assert.deepEqual((await update(folder, 'index.html')).updated, ['a.js', 'a.css']);
    assert.equal(textOf(folder, 'index.html'), page('js', 'css'));
  });

  it('is read and written in the encoding that it declares', async () => {
    const page = (hashed: string) =>
      iconv.encode(`<meta charset=shift_jis>${policy(hashed)}<script>'日本'</script>`, 'shiftjis');
    const folder = folderWith({ 'index.html': page('old') });
    await update(folder, 'index.html');
    assert.deepEqual(readFileSync(path.join(folder, 'index.html')), Buffer.from(page("'日本'")));
  });

  it('cannot vouch for inline code beyond ASCII unless it says that it is UTF-8', async () => {
    const verdictWith = async (start: string) =>
      (await outline(folderWith({ 'a.html': `${start}${policy('"é"')}<script>"é"</script>` }), 'a.html'))[0];
    assert.deepEqual(
      await Promise.all(['', '<meta charset=latin1>', '<meta charset=UTF-8>', '\ufeff'].map(verdictWith)),
      ['incomplete', 'incomplete', 'ok', 'ok'],
    );
  });

  it('leaves remote addresses unchecked, and passes only when told to leave them out', async () => {
    const remote = ['https://cdn.invalid/a.js', '//cdn.invalid/a.js', '\\\\cdn.invalid\\a.js'].map((src) =>
      script(src, 'a'),
    );
    const folder = folderWith({
      'a.js': 'a',
      'index.html': script('a.js', 'a') + remote.join(''),
      'b.html': script('gone.js', 'a') + script('a.js', 'a'),
    });
    const { status, stdout } = await cli(folder, ['check', 'index.html']);
    assert.deepEqual(
      [status, stdout.match(/SKIPPED \(Not checked, because Hashwright does not download/g).length],
      [1, 3],
    );
    assert.equal((await cli(folder, ['check', '--ignore-remote', 'index.html'])).status, 0);
    assert.equal((await cli(folder, ['check', '--ignore-remote', 'b.html'])).status, 1);
  });

  it("finds the site's root only where one folder fits", async () => {
    const files = { 'views/login/page.html': script('/a.js', 'a') + script('/gone.js', 'b'), 'public/a.js': 'a' };
    const page = 'views/login/page.html';
    assert.deepEqual(await outline(folderWith(files), page), [
      'incomplete',
      '../../public/a.js ok',
      '../../public/gone.js missing',
    ]);
    const folder = folderWith({ ...files, 'static/a.js': 'other' });
    assert.deepEqual(await outline(folder, page, { ignoreMissing: true }), [
      'incomplete',
      '/a.js skipped',
      '/gone.js ignored',
    ]);
    assert.equal((await outline(folder, page, { base: path.join(folder, 'static') }))[0], 'failed');
  });

  it('takes no file from another folder, and none for a template', async () => {
    const folder = folderWith({
      'a.js': 'a',
      'site/b.js': 'b',
      'site/index.html': script('a.js', 'a') + script('js/b.js', 'b') + script('{{ base }}/b.js', 'b'),
    });
    assert.deepEqual(await outline(folder, 'site/index.html'), [
      'incomplete',
      'a.js missing',
      'js/b.js missing',
      '{{ base }}/b.js skipped',
    ]);
  });

  it('has line endings restored rather than taken, and only when asked', async () => {
    const page = script('a.js', 'a\nb\n');
    const files = { 'a.js': 'a\r\nb\r\n', 'index.html': page };
    const after = async (...flags: string[]) => {
      const folder = folderWith(files);
      return [
        (await cli(folder, ['update', ...flags, 'index.html'])).status,
        textOf(folder, 'a.js'),
        textOf(folder, 'index.html'),
      ];
    };
    assert.deepEqual(await after(), [1, 'a\r\nb\r\n', page]);
    assert.deepEqual(await after('--line-endings=restore', '--dry-run'), [0, 'a\r\nb\r\n', page]);
    assert.deepEqual(await after('--line-endings=restore'), [0, 'a\nb\n', page]);
    assert.deepEqual(await after('--line-endings=accept'), [0, 'a\r\nb\r\n', script('a.js', 'a\r\nb\r\n')]);
  });

  it('suspects no decay in a script that is older than the page', async () => {
    const folder = backdate(folderWith({ 'a.js': 'new', 'index.html': script('a.js', 'old') }), 2, 'a.js');
    assert.doesNotMatch((await cli(folder, ['check', 'index.html'])).stderr, /corruption/);
    assert.equal((await cli(folder, ['update', 'index.html'])).stdout, 'a.js: UPDATED\n');
  });

  it('says when it has nothing to check', async () => {
    const { status, stderr } = await cli(folderWith({ 'index.html': '<!doctype html><p>' }), ['check', 'index.html']);
    assert.deepEqual([status, /no integrity attribute or CSP hash/.test(stderr)], [1, true]);
  });

  it("gets one more hash in its policy, in the policy's own quotes", async () => {
    const page = (sources: string) =>
      `<meta http-equiv=content-security-policy content='script-src ${sources}; img-src *'><script>2</script>`;
    const one = `&#39;${sri('1')}&#39;`;
    const two = `&#39;${sri('2')}&#39;`;
    const { list, rows } = await verify(folderWith({ 'index.html': page(one) }), 'index.html');
    assert.equal(applyEdits(list.lines.slice(), addToPolicy(list, rows[0])), page(`${one} ${two}`));
  });

  it('gets the attribute on each local script and style that lacks it', async () => {
    const page = (a: string, b: string, c: string) =>
      `<script src='a.js' defer${a}></script><link rel=stylesheet href=a.css${b} /><script src="b.js" ${c}></script>` +
      `<link rel=icon href=a.png><script src=//cdn.invalid/a.js></script>${script('c.js', 'c')}`;
    const text = page('', '', 'integrity=""');
    const bare = await findUnpinnedElements(new SourceText(text), { disk: backend.disk, folder: folderWith() });
    assert.equal(
      applyEdits(
        text.split('\n'),
        bare.map(({ name, pin }) => pin(name)),
      ),
      page(" integrity='a.js'", ' integrity="a.css"', 'integrity="b.js"'),
    );
  });

  it('is read on one long line, and at any depth', async () => {
    const folder = folderWith({
      'a.js': 'a',
      'index.html': `${'<b>'.repeat(20_000)}${'x'.repeat(1 << 21)}${script('a.js', 'a')}`,
    });
    assert.deepEqual(await outline(folder, 'index.html'), ['ok', 'a.js ok']);
  });
});
