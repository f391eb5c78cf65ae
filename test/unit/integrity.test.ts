import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { createApi } from '../../src/api/api';
import { readAtMost } from '../../src/engine/disk/disk';
import { merged, subtract } from '../../src/integrity/spans';
import { requires } from '../support/abilities';
import { ABC, folderWith, noise, pattern, writeFiles, type Files } from '../support/files';
import { backend, cli, conformanceFile, inProject } from '../support/product';
import { needs, tool } from '../support/programs';

const { tree, bao, sequence, hashBytes, hashFolder } = createApi(backend);
const GROUP = 16384;
const blake3 = async (bytes: Uint8Array) => (await hashBytes(bytes, ['blake3'])).digests.blake3;
const flipped = (bytes: Buffer, ...offsets: number[]) =>
  offsets.reduce((copy, offset) => ((copy[offset] = bytes[offset] ^ 1), copy), Buffer.from(bytes));

async function guarded(original: Buffer, then: Files = {}, format: 'obao4' | 'obao' = 'obao4') {
  const folder = folderWith({ f: original });
  const at = (name: string) => path.join(folder, name);
  const { root } = await tree.create(at('f'), { format });
  return { folder: writeFiles(folder, then), at, root, read: (name: string) => readFileSync(at(name)) };
}

describe('an integrity tree', () => {
  const original = noise(10 * GROUP + 100);

  it('has a root that b3sum can check, and is not replaced unasked', async function () {
    needs(this, 'b3sum');
    const folder = folderWith({ f: original });
    assert.equal(cli(folder, ['tree', 'create', 'f']).stdout, tool(folder, 'b3sum', 'f'));
    assert.equal(tool(folder, 'b3sum', '-c', 'f.b3'), 'f: OK\n');
    assert.match(cli(folder, ['tree', 'create', 'f']).stderr, /already exists. Give --force/);
  });

  it('matches the outboards of the blake3-bao library', async () => {
    const rows = readFileSync(inProject('test/vectors/outboards.tsv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split('\t'));
    for (const [kind, length, digest] of rows) {
      const format = kind === 'bao-outboard' ? 'obao' : 'obao4';
      const { at, read } = await guarded(pattern(Number(length)), {}, format);
      const header = Buffer.from(format === 'obao' ? [] : BigUint64Array.of(BigInt(length)).buffer);
      const prefixed = Buffer.concat([header, read(`f.${format}`)]);
      assert.equal(await blake3(prefixed), digest, `${kind} of ${length}`);
      writeFileSync(at(`f.${format}`), prefixed);
      assert.equal((await tree.locate(at('f'))).verdict, 'intact');
    }
  });

  it('locates damage, and says where the root came from', async () => {
    const { folder, root } = await guarded(original, { f: flipped(original, GROUP + 5, 2 * GROUP, 10 * GROUP) });
    const { status, stdout } = cli(folder, ['tree', 'locate', 'f']);
    assert.deepEqual(
      [status, stdout],
      [
        1,
        'bad 16384-49151 (32768 bytes)\nbad 163840-163939 (100 bytes)\nDamaged: 32.1 KiB in 2 ranges.\nThe root came from f.b3.\n',
      ],
    );
    assert.match(cli(folder, ['tree', 'locate', 'f', '--root', root]).stdout, /the one you gave/);
    assert.deepEqual(
      ['0+16384', '49152-60000', '16000+1000', '200000-'].map(
        (range) => cli(folder, ['tree', 'verify-range', 'f', range]).status,
      ),
      [0, 0, 1, 1],
    );
  });

  for (const format of ['obao4', 'obao'] as const) {
    it(`tells a grown file, a cut file, a damaged tree and a wrong root apart (${format})`, async () => {
      const { at, read } = await guarded(original, {}, format);
      const [name, good] = [`f.${format}`, read(`f.${format}`)];
      const findings = async (files: Files) => {
        writeFiles(at(''), { f: original, [name]: good, ...files });
        const { verdict, findings } = await tree.locate(at('f'));
        return `${verdict}: ${findings.join(' ')}`;
      };
      assert.match(await findings({}), /^intact/);
      assert.match(await findings({ f: Buffer.concat([original, noise(50_000)]) }), /^damaged.*grown by 50,000 bytes/);
      assert.match(await findings({ f: original.subarray(0, 3 * GROUP) }), /^damaged.*cut short/);
      const forged = Buffer.concat([Buffer.alloc(8, 255), good.subarray(format === 'obao' ? 8 : 0)]);
      for (const damaged of [
        flipped(good, 200),
        flipped(good, 0),
        good.subarray(0, -64),
        good.subarray(0, -5),
        Buffer.concat([good, Buffer.alloc(64)]),
        forged,
        noise(good.length),
      ]) {
        assert.match(await findings({ [name]: damaged }), /^treeDamaged: The file is intact/);
      }
      await assert.rejects(
        findings({ f: flipped(original, 0), [name]: forged }),
        /header is wrong.*does not match the root either/,
      );
      await findings({});
      await assert.rejects(tree.locate(at('f'), { root: ABC.blake3 }), /root does not match the tree/);
      await assert.rejects(tree.repair(at('f'), [], at('new'), { root: ABC.blake3 }), /root does not match the tree/);
      assert.deepEqual(readdirSync(at('')).sort(), ['f', 'f.b3', name]);
    });
  }
});

describe('a repair', () => {
  it('gets back exactly the damaged ranges, and the original', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 40_000 })), { maxLength: 3 });
    return fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 400_000 }),
        fc.array(damage, { minLength: 2, maxLength: 4 }),
        fc.constantFrom('obao4', 'obao'),
        async (length, copies, format) => {
          const [original, leaf] = [noise(length), format === 'obao' ? 1024 : GROUP];
          const { at, read, root } = await guarded(original, {}, format);
          const [trust, whole] = [{ root, tree: at(`f.${format}`) }, [{ start: 0, end: length }]];
          let lacking = whole;
          for (const [index, ranges] of copies.entries()) {
            const spans = ranges.map(([start, count]) => ({
              start: start % length,
              end: Math.min(length, (start % length) + count),
            }));
            writeFileSync(
              at(`${index}`),
              original.map((byte, offset) =>
                spans.some(({ start, end }) => start <= offset && offset < end) ? ~byte : byte,
              ),
            );
            const expected = merged(
              spans.map(({ start, end }) => ({
                start: start - (start % leaf),
                end: Math.min(length, Math.ceil(end / leaf) * leaf),
              })),
            );
            assert.deepEqual((await tree.locate(at(`${index}`), trust)).bad, expected);
            lacking = subtract(lacking, subtract(whole, expected));
          }
          const result = await tree.repair(
            at('0'),
            copies.slice(1).map((_, index) => at(`${index + 1}`)),
            at('new'),
            trust,
          );
          assert.deepEqual([result.isComplete, existsSync(at('new'))], [lacking.length === 0, lacking.length === 0]);
          assert.deepEqual(
            result.lacking.map(({ start, end }) => ({ start, end: Math.min(end, length) })),
            lacking,
          );
          if (!result.isComplete) await tree.repair(at('f'), [], at('new'));
          assert.ok(read('new').equals(original));
        },
      ),
      { seed: 4, numRuns: 30 },
    );
  });

  it('resumes with other copies, trusts nothing it kept, and leaves the sources alone', async () => {
    const original = noise(6 * GROUP + 7);
    const copies = {
      f: flipped(original, 0, 4 * GROUP),
      cut: original.subarray(0, 2 * GROUP + 1),
      grown: Buffer.concat([flipped(original, 0), noise(99)]),
    };
    const { folder, at, read } = await guarded(original, copies);
    const first = cli(folder, ['tree', 'repair', 'f', '--from', 'cut', 'gone', '--output', 'new']);
    assert.equal(first.status, 1);
    assert.match(first.stdout, /gone: No such file.\nlacking 65536-81919 \(16384 bytes\)\nIncomplete/);
    writeFileSync(at('new.hashwright-partial'), flipped(read('new.hashwright-partial'), 5 * GROUP));
    renameSync(at('f'), at('away'));
    const second = cli(folder, ['tree', 'repair', 'f', '--from', 'grown', '--output', 'new']);
    assert.match(second.stdout, /grown: gave 32.0 KiB\nRepaired/);
    assert.deepEqual(
      [second.status, read('new'), read('away'), read('cut'), read('grown')],
      [0, original, ...Object.values(copies)],
    );
    assert.ok(!existsSync(at('new.hashwright-partial')));
  });

  it('never writes into a source', async function () {
    requires(this, 'symbolic links');
    const { folder, at, read } = await guarded(noise(99), { f: 'damaged', copy: noise(99) });
    assert.equal(cli(folder, ['tree', 'repair', 'f', '--from', 'copy', '--output', 'f', '--force']).status, 2);
    symlinkSync('f', at('new.hashwright-partial'));
    assert.equal(cli(folder, ['tree', 'repair', 'f', '--from', 'copy', '--output', 'new']).status, 1);
    assert.equal(String(read('f')), 'damaged');
  });

  it('can give an empty file', async () => {
    const { at, read } = await guarded(Buffer.alloc(0), { f: 'grown' });
    assert.deepEqual((await tree.locate(at('f'))).bad, [{ start: 0, end: 5 }]);
    assert.deepEqual([(await tree.repair(at('f'), [], at('new'))).isComplete, read('new').length], [true, 0]);
  });
});

describe('the Bao formats', () => {
  it('stream through the command line, and a failed decoding leaves no file', () => {
    const content = noise(3_000_000);
    const folder = folderWith({ f: content });
    const root = cli(folder, ['bao', 'outboard', 'f', 'tree']).stdout.trim();
    const encoded = cli(folder, ['bao', 'encode'], { input: content }).bytes;
    assert.ok(cli(folder, ['bao', 'decode', root], { input: encoded }).bytes.equals(content));
    assert.ok(cli(folder, ['bao', 'decode', root, 'f', '--outboard', 'tree']).bytes.equals(content));
    const slice = cli(folder, ['bao', 'slice', '5000', '3000'], { input: encoded }).bytes;
    assert.deepEqual(
      cli(folder, ['bao', 'decode-slice', root, '5000', '3000'], { input: slice }).bytes,
      content.subarray(5000, 8000),
    );

    const broken = cli(folder, ['bao', 'decode', root], { input: flipped(encoded, 2_500_000) });
    assert.ok(broken.status === 1 && broken.bytes.equals(content.subarray(0, broken.bytes.length)));
    assert.match(
      cli(folder, ['bao', 'decode', root, '-', 'out'], { input: encoded.subarray(0, -1) }).stderr,
      /cut short/,
    );
    assert.match(
      cli(folder, ['bao', 'slice', '0', '1', '-', 'out'], { input: Buffer.alloc(99, 255) }).stderr,
      /header claims 18446744073709551615 bytes/,
    );
    assert.deepEqual(readdirSync(folder), ['f', 'tree']);
  });

  it('pass every official vector, corruptions included', async function () {
    const vectors = JSON.parse(readFileSync(conformanceFile(this, 'algorithms/vectors/bao_test_vectors.json'), 'utf8'));
    const folder = folderWith();
    const [at, overwrite] = [(name: string) => path.join(folder, name), { overwrite: true }];
    const decoded = async (encoding: Buffer, root: string, range?: object) =>
      Buffer.from(await readAtMost(bao.decode([encoding], root, range), Infinity));
    const prepare = async (length: number) => {
      const input = Buffer.from(Uint32Array.from({ length: length / 4 + 1 }, (_, index) => index + 1).buffer).subarray(
        0,
        length,
      );
      writeFileSync(at('in'), input);
      const roots = [
        await bao.encode(at('in'), at('encoded'), overwrite),
        await bao.outboard(at('in'), at('outboard'), overwrite),
      ];
      return { input, roots, encoded: readFileSync(at('encoded')), outboard: readFileSync(at('outboard')) };
    };
    const rejected = (work: Promise<unknown>) => assert.rejects(work, /does not match|cut short/);

    for (const { input_len, bao_hash } of vectors.hash)
      assert.deepEqual((await prepare(input_len)).roots, [bao_hash, bao_hash]);
    for (const { input_len, output_len, bao_hash, encoded_blake3, corruptions } of vectors.encode) {
      const { input, encoded } = await prepare(input_len);
      assert.deepEqual(
        [encoded.length, await blake3(encoded), await decoded(encoded, bao_hash)],
        [output_len, encoded_blake3, input],
      );
      for (const offset of corruptions) await rejected(decoded(flipped(encoded, offset), bao_hash));
    }
    for (const {
      input_len,
      output_len,
      bao_hash,
      encoded_blake3,
      outboard_corruptions,
      input_corruptions,
    } of vectors.outboard) {
      const { input, outboard } = await prepare(input_len);
      assert.deepEqual([outboard.length, await blake3(outboard)], [output_len, encoded_blake3]);
      const cases = [
        ...outboard_corruptions.map((offset) => ({ in: input, outboard: flipped(outboard, offset) })),
        ...input_corruptions.map((offset) => ({ in: flipped(input, offset), outboard })),
      ];
      for (const files of cases) {
        writeFiles(folder, files);
        await rejected(
          bao
            .slice(at('in'), at('slice'), { start: 0 }, { ...overwrite, outboard: at('outboard') })
            .then(() => decoded(readFileSync(at('slice')), bao_hash)),
        );
        assert.notEqual(
          await tree.locate(at('in'), { tree: at('outboard'), root: bao_hash }).then(({ verdict }) => verdict, String),
          'intact',
        );
      }
    }
    for (const { input_len, seek_offsets } of vectors.seek) {
      const { input, roots } = await prepare(input_len);
      for (const start of seek_offsets) {
        await bao.slice(at('encoded'), at('slice'), { start }, overwrite);
        assert.deepEqual(await decoded(readFileSync(at('slice')), roots[0], { start }), input.subarray(start));
      }
    }
    for (const { input_len, bao_hash, slices } of vectors.slice) {
      const { input } = await prepare(input_len);
      for (const { start, len: length, output_len, output_blake3, corruptions } of slices) {
        await bao.slice(at('encoded'), at('slice'), { start, length }, overwrite);
        const slice = readFileSync(at('slice'));
        assert.deepEqual(
          [slice.length, await blake3(slice), await decoded(slice, bao_hash, { start, length })],
          [output_len, output_blake3, input.subarray(start, start + length)],
        );
        for (const offset of corruptions) await rejected(decoded(flipped(slice, offset), bao_hash, { start, length }));
      }
    }
  });
});

describe('hash sequences and folders', () => {
  it('are built, listed and hashed in both layouts', function () {
    needs(this, 'b3sum');
    const hashes = [ABC.blake3, '0f'.repeat(32)];
    const folder = folderWith({
      iroh: Buffer.from(hashes.join(''), 'hex'),
      counted: Buffer.from(`02000000${hashes.join('')}`, 'hex'),
    });
    for (const layout of ['iroh', 'counted']) {
      assert.deepEqual(
        cli(folder, ['sequence', 'build', '--layout', layout, ...hashes]).bytes,
        readFileSync(path.join(folder, layout)),
      );
      assert.equal(cli(folder, ['sequence', 'list', layout]).stdout, `${hashes.join('\n')}\n`);
      assert.equal(
        cli(folder, ['sequence', 'hash', '--layout', layout, 'iroh']).stdout,
        tool(folder, 'b3sum', '--no-names', layout),
      );
    }
    assert.throws(() => sequence.read(Buffer.from(`03000000${hashes.join('')}`, 'hex')), /neither layout/);
  });

  it('give a folder the digest that the recipe in the docs does', async function () {
    needs(this, 'b3sum', 'python3');
    const folder = folderWith({
      b: 'b',
      'a/z': 'z',
      'a.b': '',
      '\u{1f600}': '1',
      '\uff21': '2',
      'e\u0301': '3',
      ['n'.repeat(200)]: '4',
    });
    const recipe = /```python\n(.*?)```/s.exec(readFileSync(inProject('docs/integrity-trees.md'), 'utf8'))[1];
    const { digest } = await hashFolder(folder);
    assert.equal(`${digest}\n`, tool(folder, 'python3', '-c', recipe));
    renameSync(path.join(folder, 'b'), path.join(folder, 'c'));
    assert.notEqual((await hashFolder(folder)).digest, digest);
  });

  it('give a folder no digest if something in it cannot be read', async function () {
    requires(this, 'symbolic links');
    const folder = folderWith({ a: '' });
    symlinkSync('nowhere', path.join(folder, 'dangling'));
    await assert.rejects(hashFolder(folder), /no digest, because of .*dangling/);
  });
});
