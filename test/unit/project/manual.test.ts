// Runs each example of the manual that shows its output, and follows each link.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { requires } from '../../support/abilities';
import { CLI, cli } from '../../support/command-line';
import { backdate, digest, folderWith, line, md5, noise, writeFiles } from '../../support/files';
import { inProject } from '../../support/product';
import { needs, outcomeOf, tool } from '../../support/programs';
import { minisignPublisher, needsSigningTools } from '../../support/signers';

const PAGES = ['README.md', 'CHANGELOG.md', ...readdirSync(inProject('docs')).map((name) => `docs/${name}`)];
const read = (page: string) => readFileSync(inProject(page), 'utf8');
const withoutCode = (text: string) => text.replace(/^```[^]*?^```/gm, '');
const lines = (...names: string[]) => names.map((name) => line(path.basename(name), name)).join('');
const running = (folder: string, script: string) => (tool(folder, 'sh', '-ec', script), folder);
const TOOL = { 'tool/README': 'hello\n', 'tool/bin/tool': 'tool' };

/** The files for the example under each heading. */
const SCENES: Record<string, () => string | Promise<string>> = {
  'Check one': () =>
    backdate(
      folderWith({ 'a.zip': 'a.zip', 'b.zip': 'bad', SHA256SUMS: lines('a.zip', 'b.zip', 'c.zip') }),
      1,
      'SHA256SUMS',
    ),
  'Check only the files that you have': () => folderWith({ 'b (1).zip': 'bad', SHA256SUMS: lines('a.zip', 'b.zip') }),
  'Invalid lines': () => folderWith({ 'a.zip': 'a.zip', SHA256SUMS: `${lines('a.zip')}5891b5b5\n` }),
  'Where the files are looked up': () => folderWith({ 'a.zip': 'a.zip', SHA256SUMS: lines('dist/a.zip') }),
  'One file': () => folderWith({ '2025/scan.tif': 'scan.tif', SHA256SUMS: lines('2025/scan.tif') }),
  'When checksum files disagree': () =>
    folderWith({ 'a.zip': 'a.zip', SHA256SUMS: lines('a.zip'), 'a.zip.md5': `${md5('other')}  a.zip\n` }),
  'A folder': () =>
    folderWith({
      'dataset/2024/a.tif': 'a.tif',
      'dataset/2024/SHA256SUMS': lines('a.tif'),
      'dataset/2025/b.tif': 'b.tif',
      'dataset/2025/b.tif.sha256': lines('b.tif'),
      'dataset/README': '',
    }),
  Create: () => folderWith({ 'dist/app.zip': 'zip', 'dist/app.msi': 'msi' }),
  Update() {
    const SHA256SUMS = lines('deleted.jpg', 'edited.jpg', 'old-name.jpg');
    const files = { SHA256SUMS, 'new.jpg': 'new', 'new-name.jpg': 'old-name.jpg', 'edited.jpg': 'edited' };
    return backdate(folderWith(files), 1, 'SHA256SUMS');
  },
  'Possible corruption': () => backdate(folderWith({ 'a.jpg': 'rot', SHA256SUMS: lines('a.jpg') }), 400, 'a.jpg'),
  'Excluding files': () => folderWith({ 'photos/a.jpg': 'a', 'photos/x.tmp': '' }),
  'Require a signature': () =>
    folderWith({ 'tool.zip': 'tool.zip', SHA256SUMS: lines('tool.zip'), 'publisher.pub': minisignPublisher().key }),
  'Check a file that was compressed after it was hashed': () =>
    folderWith({ 'disk.img.gz': gzipSync('disk.img'), SHA256SUMS: lines('disk.img') }),
  'Hash what is inside': () => running(folderWith(TOOL), 'tar czf tool.tar.gz tool/README'),
  'Verify what is inside': () => running(folderWith({ a: 'a', b: 'b' }), 'zip -q photos.zip a b'),
  Compare() {
    const pack = (name: string) => `tar czf ${name}.tar.gz tool/README tool/bin/tool`;
    const folder = running(folderWith(TOOL), `${pack('tool')}; ${pack('build1')}`);
    for (const name of Object.keys(TOOL)) utimesSync(path.join(folder, name), 1e9, 1e9);
    return running(folder, pack('build2'));
  },
  'Create a tree': () => folderWith({ 'disk.img': noise(100_000) }),
  async 'Find and repair damage'() {
    const image = noise(100_000);
    const folder = folderWith({ 'disk.img': image, 'copy.img': image });
    await cli(folder, ['tree', 'create', 'disk.img']);
    return writeFiles(folder, { 'disk.img': image.fill(0, 40_000, 40_100) });
  },
  'Hashes inside other files': () =>
    folderWith({
      'index.html': `<script src="app.js" integrity="sha384-${digest('sha384', 'old', 'base64')}"></script>\n`,
      'app.js': 'new',
    }),
  'Use it like sha256sum': () => folderWith({ 'a.txt': 'abc' }),
  'Verify one file': () => folderWith({ 'a.txt': 'abc' }),
};

describe('the manual', () => {
  for (const page of PAGES)
    for (const { 1: example, index } of read(page).matchAll(/^```console\n([^]*?)^```/gm)) {
      const [, heading] = [...withoutCode(read(page).slice(0, index)).matchAll(/^#+ (.*)/gm)].at(-1);

      it(`shows the real output under "${heading}"`, async function () {
        requires(this, "Unix's shell and signals");
        needs(this, 'zip');
        needsSigningTools(this);
        const cwd = await SCENES[heading]();
        for (const [, command, shown] of example.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
          const script = `hashwright() { "$NODE" "$CLI" "$@" 2>&1; }\n${command}`;
          const { stdout } = outcomeOf('sh', ['-c', script], { cwd, env: { NODE: process.execPath, CLI } });
          // An ellipsis stands for anything.
          const pattern = shown.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '[^]*');
          if (!new RegExp(`^${pattern}$`).test(stdout)) assert.equal(stdout, shown, command);
        }
      });
    }

  it('has no broken link', () => {
    const anchorsOf = (page: string) =>
      Array.from(withoutCode(read(page)).matchAll(/^#+ (.*)/gm), ([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = PAGES.flatMap((page) =>
      Array.from(withoutCode(read(page)).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)).flatMap(
        ([link, file, anchor]) => {
          const target = file === '' ? page : path.posix.join(path.posix.dirname(page), file);
          const isFound = existsSync(inProject(target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
          return isFound ? [] : `${page}: ${link}`;
        },
      ),
    );
    assert.deepEqual(broken, []);
  });
});
