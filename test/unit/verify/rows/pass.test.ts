import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { filesIn } from '../../../../src/engine/checking';
import { overriding } from '../../../../src/engine/overriding';
import { connectDirectly } from '../../../../src/engine/sidecar/connection';
import { SidecarEngine } from '../../../../src/engine/sidecar/sidecar-engine';
import { actualDigestOf, groupByLine } from '../../../../src/verify';
import { cli } from '../../../support/command-line';
import { folderWith, sha256 } from '../../../support/files';
import { LINES, runs } from '../../../support/folding';
import { describeFile, TOOLS } from '../../../support/layouts';
import { backend, engine, inProject, SIDECAR } from '../../../support/product';
import { verify } from '../../../support/verifying';

/** Its `checkFiles` calls no file a match or an absence, so that every entry goes through the comparer. */
const fileByFile = {
  ...backend,
  engine: overriding(engine, {
    async checkFiles(request) {
      const paths = filesIn(request).map((file) => file.path);
      const results = await engine.hashFiles(paths, [request.algorithm]);
      return { marks: '!'.repeat(paths.length), others: new Map(results.entries()), sizes: [], stamps: [] };
    },
  }),
};

async function assertSameInOrder(folder: string, listName: string, options = {}) {
  const printed = [];
  const print = async (batches) => {
    for (const { names, status, note } of batches) for (const name of names) printed.push([name, status, note]);
  };
  const policy = { root: folder, ...options };
  const quick = await verify(folder, listName, policy, backend, { printer: { isPrinted: () => true, print } });
  const compared = new Map();
  const onFile = (rows) => rows.forEach((row) => compared.set(JSON.stringify(row.entry.digestSpan), row));
  const slow = await verify(folder, listName, policy, fileByFile, { onFile, startLine: 3 });
  assert.deepEqual(
    printed,
    Array.from(groupByLine(slow.rows), ({ row }) => [row.name, row.status, row.note]),
  );
  // A row that the table makes from its columns says what the comparer's own row said.
  const facts = (row) => [
    row.name,
    row.path,
    row.status,
    row.algorithm.id,
    row.expected,
    row.file?.size,
    actualDigestOf(row),
  ];
  for (const row of quick.list.embedding ? [] : quick.rows)
    assert.deepEqual(
      facts(row),
      facts(compared.get(JSON.stringify(row.entry.digestSpan)) ?? slow.rows[quick.rows.indexOf(row)]),
    );
  const gist = ({ verdict, counts, notes, base, otherBase }) => ({ verdict, counts, notes, base, otherBase });
  assert.deepEqual(gist(quick), gist(slow));
  return quick;
}

describe('verifying in columns', () => {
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

  it('gives what comparing each file by itself does, in any format and whatever has become of the files', async () => {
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
    const outcomes = [];
    for (const ignoreMissing of [false, true]) {
      const { verdict, counts } = await verify(folder, 'list', { ignoreMissing }, backend, { wantsOnlyVerdict: true });
      outcomes.push([verdict, counts.held > 0]);
    }
    assert.deepEqual(outcomes, [
      ['incomplete', true],
      ['failed', false],
    ]);
  });

  it('explains a mismatch only if the note will be shown', async () => {
    const folder = folderWith({ a: 'a\r\n', list: `${sha256('a\n')}  a\n` });
    const notes = [];
    for (const wantsOnlyVerdict of [false, true])
      notes.push((await verify(folder, 'list', {}, backend, { wantsOnlyVerdict })).rows[0].note);
    assert.deepEqual(notes, [
      'Only the line endings are different: the file has CRLF (Windows), but LF (Unix) is expected.',
      undefined,
    ]);
  });

  it('finds a renamed or compressed file among many that are simply missing', async () => {
    const gone = (prefix) => Array.from({ length: 50 }, (_, at) => `${prefix}gone${at}.zip`);
    const names = [
      ...gone(''),
      'A.zip',
      'b.img',
      ...gone('sub/'),
      'sub/c.zip',
      'sub/D.txt',
      ...gone('none/'),
      'none/e.zip',
    ];
    const present = ['A (1).zip', 'b.img.gz', 'sub/c (2).zip', 'sub/d.txt', 'e (1).zip'];
    const list = names.map((name) => `${sha256(name)}  ${name}\n`).join('');
    const folder = folderWith({ ...Object.fromEntries(present.map((name) => [name, 'damaged'])), SHA256SUMS: list });
    const { counts } = await assertSameInOrder(folder, 'SHA256SUMS', { ignoreMissing: true });
    assert.deepEqual([counts.mismatch, counts.unreadable, counts.ignored], [4, 1, 150]);
  });

  it('gives the same results with a sidecar that lacks the newer methods', async () => {
    const connect = async (process) => {
      const { connection, capabilities } = await connectDirectly(process);
      const request = (method, ...rest) =>
        /checkFiles|stampFiles|findTextVariants|plainFolders/.test(method)
          ? assert.fail(method)
          : connection.request(method, ...rest);
      return { connection: { ...connection, request }, capabilities: { ...capabilities, revision: undefined } };
    };
    const older = new SidecarEngine({ binary: SIDECAR, connect });
    const list = ['a', 'b', 'c'].map((name) => `${sha256('a\n')}  ${name}\n`).join('');
    const folder = folderWith({ a: 'a\n', b: 'a\r\n', list });
    const { rows } = await verify(folder, 'list', { base: folder }, { ...backend, engine: older }).finally(() =>
      older.dispose(),
    );
    assert.deepEqual(
      rows.map(({ status, lineEndings }) => [status, lineEndings]),
      [
        ['ok', undefined],
        ['mismatch', 'LF'],
        ['missing', undefined],
      ],
    );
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
      /^d6\/f300.bin: FAILED \(This file has the content that is listed for d6\/f4500.bin, so it may have the wrong name\.\)\nd2\/f9.bin: FAILED\n$/,
    );
  });
});
