// The quick ways through a long list must tell exactly what the thorough ones do.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { chunksOfList, loadChecksumBytes, loadFolded } from '../../src/checksums/load';
import { decodePlainly, decodeUnicode } from '../../src/checksums/reading/decode';
import { verifyInOrder } from '../../src/checksums/verifying/in-order';
import { byLine } from '../../src/checksums/verifying/public-report';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import { FRAGMENTS } from '../support/arbitraries';
import { folderWith, seededRandom, sha256 } from '../support/files';
import { describeFile, TOOLS } from '../support/layouts';
import { backend, cli, engine, inProject, verify } from '../support/product';

const SEED = Number(process.env.HASHWRIGHT_FUZZ_SEED ?? 14);
const runs = (usual: number) => ({ seed: SEED, numRuns: Number(process.env.HASHWRIGHT_FUZZ_CASES ?? usual) });

const PADDING = `${' '.repeat(1000)}\n`.repeat(66);

type File = ReturnType<typeof describeFile>;
const LINES: Record<string, (file: File) => string> = {
  SHA256SUMS: (f) => `${f.sha256}  ${f.name}`,
  'list.md5': (f) => `${f.md5.toUpperCase()} *${f.name}`,
  'x.zip.sha256': (f) => `${f.sha256}  ${f.name}`,
  sums: (f) => `${f.crc}  ${f.name}`,
  tagged: (f) => `SHA256 (${f.name}) = ${f.sha256}`,
  openssl: (f) => `SHA1(${f.name})= ${f.sha1}`,
  'list.sfv': (f) => `${f.name} ${f.crc}`,
  'notes.md': (f) => `${f.sha512}  ${f.name}`,
};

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
      const [whole, quick] = [
        await loadChecksumBytes(nodeDisk, bytes, where),
        await loadFolded(nodeDisk, bytes, where),
      ];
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
      folded += entries.length - entries.placesOfObjects().length;
    });
    await fc.assert(agrees, runs(500));
    assert.ok(folded > 300, `only ${folded} lines were folded`);
  });

  it('keeps two objects for a run of lines in each common format', async () => {
    const files = Array.from({ length: 3000 }, (_, at) => describeFile(`Photos/été ${at}.jpg`, `${at}`));
    for (const listName of ['SHA256SUMS', 'list.md5', 'tagged', 'openssl', 'list.sfv']) {
      const text = `; made today\r\n${files.map(LINES[listName]).join('\r\n')}`;
      const folder = folderWith();
      const { entries } = await loadFolded(nodeDisk, [Buffer.from(text)], { folder, path: `${folder}/${listName}` });
      assert.deepEqual([entries.length, entries.placesOfObjects()], [3000, [0, 2999]], listName);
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
      const [quick, expected] = [(await decodePlainly(pieces)).lines, String(bytes).split(/\r?\n/)];
      assert.ok(quick.length === expected.length && !quick.some((text, at) => text !== expected[at]));
      assert.deepEqual([quick.at(-1), quick.at(0), quick.at(quick.length)], [undefined, expected[0], undefined]);
    }
    for (const text of ['a\rb\n', 'a\r', 'a\r\r\nb']) {
      const bytes = Buffer.from(text);
      assert.deepEqual(
        ((await decodePlainly([bytes])) ?? (await decodeUnicode(bytes))).lines.slice(),
        text.split(/\r\n|\r|\n/),
      );
    }
  });
});

async function assertSameInOrder(folder: string, listName: string, options = {}) {
  const file = path.join(folder, listName);
  const where = { folder: path.dirname(file), path: file, root: folder, ...options };
  const told = [];
  const list = await loadFolded(nodeDisk, chunksOfList(nodeDisk, file), where);
  const summary = await verifyInOrder(backend, await engine.batches(), list, {
    ...where,
    isTold: () => true,
    tell: async (lines) => {
      for (const { names, status, note } of lines) for (const name of names) told.push([name, status, note]);
    },
  });
  const report = await verify(folder, listName, where);
  assert.deepEqual(
    told,
    byLine(report.rows).map(({ row }) => [row.name, row.status, row.note]),
  );
  const gist = ({ verdict, counts, notes, base, otherBase }) => ({ verdict, counts, notes, base, otherBase });
  assert.deepEqual(gist(summary), gist(report));
  return summary;
}

describe('verifying in order', () => {
  const POOL = ['a.bin', 'A.bin', './a.bin', 'sub/a.bin', 'sub\\a.bin', 'sub//a.bin', 'sub/../b.bin', 'b.bin', 'sub'];
  const MORE = [
    'Sub/c.txt',
    'sub/C.txt',
    'gone/b.bin',
    'my b.bin',
    'é.txt',
    'e\u0301.txt',
    'empty',
    'x??.txt',
    'b.bin ',
  ];
  const entry = fc.record({
    name: fc.oneof(
      fc.constantFrom(...POOL, ...MORE),
      fc.nat(30).map((number) => `data/${number}.bin`),
    ),
    fate: fc.constantFrom('kept', 'kept', 'kept', 'kept', 'gone', 'changed', 'swapped'),
  });

  it('tells what the whole report does, in any format and whatever has become of the files', async () => {
    const layouts = [
      ...Object.values(TOOLS),
      ...Object.entries(LINES).map(([name, line]) => [name, (files) => files.map(line).join('\n')]),
    ];
    const seen = new Set();
    const agrees = fc.asyncProperty(
      fc.oneof(fc.constantFrom(...layouts), fc.constantFrom(...layouts.slice(-8))),
      fc.array(entry, { minLength: 3, maxLength: 12 }),
      fc.boolean(),
      async ([listName, write], entries, ignoreMissing) => {
        const contentOf = (name: string) => (name === 'empty' ? '' : path.posix.normalize(name));
        const present = entries
          .filter(({ name, fate }) => fate !== 'gone' && !/^(?:sub|Sub\/.*)$|[\\?]/.test(name))
          .map(({ name, fate }) => [
            name,
            fate === 'changed' ? 'other' : contentOf(fate === 'swapped' ? entries[1].name : name),
          ]);
        const list = write(entries.map(({ name }) => describeFile(name, contentOf(name))));
        const folder = folderWith({ 'sub/z': '', ...Object.fromEntries(present), [listName]: list });
        seen.add((await assertSameInOrder(folder, listName, { ignoreMissing })).verdict);
      },
    );
    await fc.assert(agrees, runs(120));
    assert.equal(seen.size, 3);
  });

  it('does so for the lists that once went wrong', async () => {
    for (const row of readFileSync(inProject('test/cases/CASES.tsv'), 'utf8').trim().split('\n').slice(1)) {
      const [name, list] = row.split('\t');
      await assertSameInOrder(inProject('test/cases', name), list);
    }
  });

  it('stops at a fault if it is asked only for the verdict, and never sooner', async () => {
    const folder = folderWith({ first: 'a', last: 'b' });
    const gone = Array.from({ length: 50_000 }, (_, at) => `${sha256('')}  gone/${at}\n`).join('');
    const list = await loadFolded(nodeDisk, [Buffer.from(`${sha256('a')}  first\n${gone}${sha256('x')}  last\n`)], {
      folder,
    });
    const outcomes = [];
    for (const ignoreMissing of [false, true]) {
      const options = { folder, ignoreMissing, stopsAtFault: true, isTold: () => false, tell: async () => {} };
      const { verdict, counts } = await verifyInOrder(backend, await engine.batches(), list, options);
      outcomes.push([verdict, counts.held > 0]);
    }
    assert.deepEqual(outcomes, [
      ['incomplete', true],
      ['failed', false],
    ]);
  });

  it('does so across many windows, with twins, repeats and swaps far apart', async () => {
    const names = Array.from({ length: 5000 }, (_, at) => `d${at % 7}/f${at}.bin`);
    const line = (name: string, content = name) => `${sha256(content)}  ${name}\n`;
    const list = [
      ...names.map((name) => line(name)),
      line('D0/F0.bin', names[0]),
      line(names[9], 'x'),
      line('d1/end.bin'),
    ];
    const files = Object.fromEntries(names.filter((_, at) => at % 1000 !== 999).map((name) => [name, name]));
    const folder = folderWith({ ...files, [names[300]]: names[4500], SHA256SUMS: list.join('') });
    const { counts } = await assertSameInOrder(folder, 'SHA256SUMS');
    assert.deepEqual([counts.ok, counts.mismatch, counts.missing], [4993, 2, 7]);
    const { status, stdout } = cli(folder, ['check', '--quiet', '--ignore-missing', 'SHA256SUMS']);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^d6\/f300.bin: FAILED \(The file has the digest that is listed for d6\/f4500.bin.\)\nd2\/f9.bin: FAILED\n$/,
    );
  });
});
