import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { checkJson, cli } from '../../support/command-line';
import { folderWith, line, sha256, type Files } from '../../support/files';
import { needs, tool } from '../../support/programs';

const FILES = {
  good: 'good',
  worse: 'damaged',
  other: '',
  SHA256SUMS: line('good', 'good') + line('w', 'worse') + line('g', 'gone'),
};

async function report(extension: string, files: Files = FILES, ...args: string[]) {
  const folder = folderWith(files);
  const { status } = await cli(folder, [
    'check',
    '--status',
    '--report',
    `r.${extension}`,
    ...(args.length > 0 ? args : ['.']),
  ]);
  return { folder, status, text: readFileSync(path.join(folder, `r.${extension}`), 'utf8') };
}

/** Python's own parsers read what was written. */
const python = (folder: string, script: string) =>
  JSON.parse(
    tool(folder, 'python3', '-c', `import csv, json, xml.etree.ElementTree as E\nprint(json.dumps(${script}))`),
  );
const rowsOfCsv = (folder: string) =>
  python(folder, `[[r['name'], r['status']] for r in csv.DictReader(open('r.csv', encoding='utf-8-sig'))]`);
const casesOfXml = (folder: string) =>
  python(folder, `[[c.get('name'), *[d.tag for d in c]] for c in E.parse('r.xml').iter('testcase')]`);

describe('a report', () => {
  it('in Markdown says what was checked, when and with which totals, and has the problems first', async () => {
    const { folder, status, text } = await report('md');
    assert.equal(status, 1);
    assert.ok(text.includes(`Checked: \`${folder}\``), text);
    assert.ok(Math.abs(Date.parse(/Time: (.*)/.exec(text)[1]) - Date.now()) < 600_000);
    assert.match(text, /\*\*Failed\*\*: 1 file matches; 1 does not match; 1 missing; 1 file has no checksum/);
    assert.match(
      text,
      new RegExp(
        `## Problems[^]*mismatch \\| \`worse\`.*${sha256('w')}.*${sha256('damaged')}[^]*\`gone\`[^]*## Other files[^]*\`good\``,
      ),
    );
  });

  it('in CSV and in JUnit XML has the same', async function () {
    needs(this, 'python3');
    const { folder } = await report('csv');
    assert.deepEqual(rowsOfCsv(folder).slice(0, 5), [
      [folder, 'total: failed'],
      ['worse', 'mismatch'],
      ['gone', 'missing'],
      ['other', 'noChecksum'],
      ['good', 'ok'],
    ]);
    const xml = await report('xml');
    assert.deepEqual(casesOfXml(xml.folder), [['worse', 'failure'], ['gone', 'error'], ['other', 'skipped'], ['good']]);
    assert.match(xml.text, /<testsuites name="Hashwright" tests="4" failures="1" errors="1" skipped="1">/);
  });

  it('in JUnit XML has a failing case exactly if the check did not pass', async () => {
    assert.match((await report('xml', { a: 'a' })).text, /failures="0" errors="1"/);
    const { status, text } = await report('xml', { ...FILES, worse: 'w' }, '--ignore-missing', 'SHA256SUMS');
    assert.deepEqual([status, /failures="0" errors="0" skipped="1"/.test(text)], [0, true]);
  });

  it('keeps names as text', async function () {
    needs(this, 'python3');
    requires(this, 'any character in a name');
    const name = '=1+1 | <b>"x"</b> `[a](b)` &\x1b'.replace('/', '');
    const files = { [name]: 'damaged', SHA256SUMS: line('x', name) };
    assert.equal(rowsOfCsv((await report('csv', files)).folder)[1][0], `'${name}`);
    assert.equal(casesOfXml((await report('xml', files)).folder)[0][0], name.replace('\x1b', '\\u001b'));
    const row = /^\| mismatch \| .*1.*Listed.*$/m.exec((await report('md', files)).text)[0];
    assert.doesNotMatch(row.replace(/\\./g, '').split('|')[2], /[<>[\]`&\p{Cc}]/u);
    assert.equal(row.replace(/\\./g, '').split('|').length, 5);
  });

  it('replaces an earlier report and no other file, and is never taken for a checksum file', async () => {
    for (const extension of ['md', 'csv', 'xml']) {
      const { folder } = await report(extension);
      assert.equal((await cli(folder, ['check', '--report', `r.${extension}`, '.'])).status, 1);
      assert.deepEqual(
        (await checkJson(folder, '.')).lists.map(({ file }) => file),
        ['SHA256SUMS'],
      );
    }
    const folder = folderWith({ ...FILES, 'README.md': 'mine' });
    for (const name of ['README.md', 'r.txt'])
      assert.equal((await cli(folder, ['check', '--report', name, '.'])).status, 2);
    assert.equal(readFileSync(path.join(folder, 'README.md'), 'utf8'), 'mine');
  });
});

describe('a check that ends with an error', () => {
  it('replaces an earlier passing report with one that fails', async () => {
    const folder = folderWith({ a: 'a', SHA256SUMS: line('a', 'a') });
    const check = ['check', '--report', 'report.xml', 'SHA256SUMS'];
    const report = () => readFileSync(path.join(folder, 'report.xml'), 'utf8');
    assert.equal((await cli(folder, check)).status, 0);
    assert.match(report(), /failures="0" errors="0"/);
    assert.equal((await cli(folder, [...check, '--key', 'gone.pub'])).status, 1);
    assert.match(report(), /errors="1".*value="incomplete".*gone\.pub/s);
  });
});
