import fc from 'fast-check';
import assert from 'node:assert/strict';
import path from 'node:path';
import { mock } from 'node:test';
import { loadChecksumBytes } from '../../../../src/checksums/load';
import { decodePlainUtf8, decodeUnicode } from '../../../../src/checksums/reading/decode';
import { gnu } from '../../../../src/checksums/reading/formats/gnu';
import { sfv } from '../../../../src/checksums/reading/formats/sfv';
import { tagged } from '../../../../src/checksums/reading/formats/tagged';
import { PackedEntries } from '../../../../src/checksums/reading/packed-entries';
import { nodeDisk } from '../../../../src/engine/disk/node-disk';
import { FRAGMENTS } from '../../../support/arbitraries';
import { folderWith, seededRandom } from '../../../support/files';
import { LINES, runs, SEED } from '../../../support/folding';
import { describeFile, TOOLS } from '../../../support/layouts';
import { read } from '../../../support/verifying';

const PADDING = `${' '.repeat(1000)}\n`.repeat(66);

/** A span may be a table's cell, which has more fields. */
const withoutCellFields = (key, value) => (key === 'text' || key === 'isQuoted' ? undefined : value);

/** While `work` runs, each line is parsed in full and each entry stays the object that its reader made. */
async function withoutCompacting(work) {
  const mocks = [gnu, sfv, tagged].map((format) => mock.method(format, 'template', () => undefined));
  mocks.push(mock.method(PackedEntries.prototype, 'canPack', () => false));
  return work().finally(() => mocks.forEach((own) => own.mock.restore()));
}

describe('a folded list', () => {
  it('has the entries and problems of the list that is read in full', async () => {
    const folder = folderWith({ 'a.txt': '', 'x.zip': '' });
    const words = [
      ...FRAGMENTS,
      'stdin',
      '\u2028',
      '/',
      '..',
      '../',
      'C:',
      'MB',
      'sha512/256',
      '[shntool]',
      'dir/',
      '// ',
      'crc32',
    ];
    const name = fc.oneof(
      { weight: 5, arbitrary: fc.nat(99).map((number) => `data/file-${number}.bin`) },
      fc.constantFrom('001.jpg', '1-2.dat', '1.bytes', '1.5MB', '1.KiB', '12.Kio', '1.md5'),
      fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('')),
    );
    const damage = fc.oneof(
      { weight: 30, arbitrary: fc.constant((line: string) => line) },
      fc.tuple(fc.nat(90), fc.nat(1), fc.constantFrom('', 'g', 'G', ':', '`', '@', ...FRAGMENTS)).map(
        ([at, cut, text]) =>
          (line: string) =>
            line.slice(0, at) + text + line.slice(at + cut),
      ),
      fc.constant((line: string) => `${line}\nSIZE ${/\(.*\)/.exec(line)?.[0]} = 3`),
    );
    const lines = fc.array(fc.tuple(name, damage), { minLength: 4, maxLength: 9 });
    let folded = 0;
    const agrees = fc.asyncProperty(fc.constantFrom(...Object.keys(LINES)), lines, async (listName, lines) => {
      const text = lines.map(([name, damage], at) => `${damage(LINES[listName](describeFile(name, `${at}`)))}\n`);
      // A short list that is not ASCII may be in a code page, and is never folded.
      const bytes = [Buffer.from(text.join('') + PADDING)];
      const where = { folder, path: path.join(folder, listName) };
      const whole = await withoutCompacting(() => loadChecksumBytes(nodeDisk, bytes, where));
      const quick = await loadChecksumBytes(nodeDisk, bytes, where);
      assert.deepEqual([quick.problems, quick.format, quick.notes], [whole.problems, whole.format, whole.notes]);
      const { entries } = quick;
      const plain = (entry) => JSON.stringify(entry);
      assert.deepEqual(
        Array.from({ length: entries.length }, (_, at) => [
          plain(entries.entryAt(at)),
          entries.nameAt(at),
          entries.expectedAt(at),
          entries.algorithmAt(at).id,
          entries.extrasAt(at),
        ]),
        whole.entries.map((entry) => [plain(entry), entry.name, entry.expected, entry.algorithm.id, entry.extras]),
      );
      folded += entries.length - [...entries.segments()].length;
    });
    await fc.assert(agrees, runs(500));
    assert.ok(folded > 300, `only ${folded} lines were folded`);
  });

  it("gives back the entries that any tool's grammar made", async () => {
    const files = ['a.txt', 'sub/b c.bin', 'é.txt', 'Z.zip'].map((name) => describeFile(name, name));
    for (const [listName, write] of Object.values(TOOLS)) {
      const folder = folderWith();
      const load = () =>
        loadChecksumBytes(nodeDisk, [Buffer.from(write(files))], { folder, path: `${folder}/${listName}` });
      const plain = ({ entries }) => JSON.parse(JSON.stringify([...entries], withoutCellFields));
      assert.deepEqual(plain(await load()), plain(await withoutCompacting(load)), listName);
    }
  });

  it('reads a stray line in a long run as it would among full entries', async () => {
    const files = Array.from({ length: 2500 }, (_, at) => describeFile(`data/f${at}.bin`, `${at}`));
    const lines = files.map(LINES.SHA256SUMS);
    const folder = folderWith({ 'data/f2400.bin': '', 'data/extra.bin': '' });
    const strays = [
      'Made by a job',
      'data/f2400.bin',
      'data/f2400.bin.sig',
      'data/extra.bin',
      '5891b5b5',
      `extra.zip: ${'a'.repeat(64)}`,
    ];
    for (const stray of strays) {
      const bytes = [Buffer.from(lines.toSpliced(2200, 0, stray).join('\n'))];
      const load = () => loadChecksumBytes(nodeDisk, bytes, { folder, path: `${folder}/SHA256SUMS` });
      const gist = ({ entries, problems, format }) => [entries.names(), problems, format];
      const quick = await load();
      assert.deepEqual(gist(quick), gist(await withoutCompacting(load)), stray);
      assert.ok([...quick.entries.segments()].length <= 5, stray);
    }
  });

  it('reads free-form text after 2,000 lines as it does before them', async () => {
    const lineOf = (name) => `${name}: ${describeFile(name, name).sha256}`;
    const plain = Array.from({ length: 2100 }, (_, at) => lineOf(`f${at}.bin`));
    const odd = ['a.zip', 'b.zip', 'c.zip', 'd.zip'].map(lineOf);
    odd.push(
      `  MD5: ${'1'.repeat(32)}`,
      'lost.zip:',
      '',
      'e.zip',
      '2'.repeat(64),
      ...['g.zip', 'h.zip', 'i.zip'].map(lineOf),
    );
    const gist = async (lines, first) => {
      const { entries, problems } = await read([...lines, ''].join('\n'), 'list.txt');
      const isOdd = (line) => line >= first && line < first + odd.length;
      const own = entries.filter(({ firstLine }) => isOdd(firstLine));
      return [
        entries.length,
        own.map(({ name, expected }) => [name, expected]),
        problems.map(({ line }) => line - first),
      ];
    };
    const early = await gist(plain.toSpliced(10, 0, ...odd), 10);
    assert.ok(early[1].length >= 8);
    assert.deepEqual(await gist(plain.toSpliced(2050, 0, ...odd), 2050), early);
  });

  it('keeps two objects for a run of lines in each common format', async () => {
    const files = Array.from({ length: 3000 }, (_, at) => describeFile(`Photos/été ${at}.jpg`, `${at}`));
    for (const listName of ['SHA256SUMS', 'list.md5', 'tagged', 'openssl', 'list.sfv']) {
      const text = `; made today\r\n${files.map(LINES[listName]).join('\r\n')}`;
      const folder = folderWith();
      const { entries } = await loadChecksumBytes(nodeDisk, [Buffer.from(text)], {
        folder,
        path: `${folder}/${listName}`,
      });
      assert.deepEqual([entries.length, [...entries.segments()].length], [3000, 2], listName);
    }
  });

  it('has the same lines however its bytes are cut, and however many there are', async () => {
    const random = seededRandom(SEED);
    for (const count of [0, 1, 3000, 400_000]) {
      const line = (at: number) => ['', `${'é'.repeat(random(90))}${at}`, `${at} 说明 ${'x'.repeat(150)}`][random(3)];
      const bytes = Buffer.from(
        Array.from({ length: count }, (_, at) => line(at) + ['\n', '\r\n'][random(2)]).join(''),
      );
      const pieces = [];
      for (let at = 0, length = 4096; at < bytes.length; at += length, length = 1 + random(random(2) ? 9 : 99_999))
        pieces.push(bytes.subarray(at, at + length));
      const quick = (await decodePlainUtf8(pieces)).lines;
      const expected = String(bytes).split(/\r?\n/);
      assert.ok(quick.length === expected.length && !quick.some((text, at) => text !== expected[at]));
      assert.deepEqual([quick.at(-1), quick.at(0), quick.at(quick.length)], [undefined, expected[0], undefined]);
    }
    for (const text of ['a\rb\n', 'a\r', 'a\r\r\nb']) {
      const bytes = Buffer.from(text);
      assert.deepEqual(
        ((await decodePlainUtf8([bytes])) ?? (await decodeUnicode(bytes))).lines.slice(),
        text.split(/\r\n|\r|\n/),
      );
    }
  });
});
