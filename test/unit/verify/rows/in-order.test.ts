import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { byLine } from '../../../../src/verify';
import { cli } from '../../../support/command-line';
import { folderWith, sha256 } from '../../../support/files';
import { LINES, runs } from '../../../support/folding';
import { describeFile, TOOLS } from '../../../support/layouts';
import { backend, engine, inProject } from '../../../support/product';
import { verify } from '../../../support/verifying';

async function assertSameInOrder(folder: string, listName: string, options = {}) {
  const told = [];
  const print = async (batches) => {
    for (const { names, status, note } of batches) for (const name of names) told.push([name, status, note]);
  };
  const printer = { engine: await engine.batches(), isPrinted: () => true, stopsAtFault: false, print };
  const summary = await verify(folder, listName, { root: folder, ...options }, backend, { printer });
  const report = await verify(folder, listName, { root: folder, ...options });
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
    const gone = Array.from({ length: 50_000 }, (_, at) => `${sha256('')}  gone/${at}\n`).join('');
    const folder = folderWith({ first: 'a', last: 'b', list: `${sha256('a')}  first\n${gone}${sha256('x')}  last\n` });
    const printer = {
      engine: await engine.batches(),
      stopsAtFault: true,
      isPrinted: () => false,
      print: async () => {},
    };
    const outcomes = [];
    for (const ignoreMissing of [false, true]) {
      const { verdict, counts } = await verify(folder, 'list', { ignoreMissing }, backend, { printer });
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
    const { status, stdout } = await cli(folder, ['check', '--quiet', '--ignore-missing', 'SHA256SUMS']);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^d6\/f300.bin: FAILED \(The file has the digest that is listed for d6\/f4500.bin.\)\nd2\/f9.bin: FAILED\n$/,
    );
  });
});
