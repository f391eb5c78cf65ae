import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cli, mapInTurn } from '../../support/command-line';
import { ABC, folderWith, noise, pattern, writeFiles, type Files } from '../../support/files';
import { inProject } from '../../support/product';
import { needs, tool } from '../../support/programs';
import { blake3, flipped, GROUP, guarded, tree } from '../../support/trees';

describe('an integrity tree', () => {
  const original = noise(10 * GROUP + 100);

  it('has a root that b3sum can check, and is not replaced without asking', async function () {
    needs(this, 'b3sum');
    const folder = folderWith({ f: original });
    assert.equal((await cli(folder, ['tree', 'create', 'f'])).stdout, tool(folder, 'b3sum', 'f'));
    assert.equal(tool(folder, 'b3sum', '-c', 'f.b3'), 'f: OK\n');
    assert.match((await cli(folder, ['tree', 'create', 'f'])).stderr, /already exists. Use --force/);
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
    const { status, stdout } = await cli(folder, ['tree', 'locate', 'f']);
    assert.deepEqual(
      [status, stdout],
      [
        1,
        'bad 16384-49151 (32768 bytes)\nbad 163840-163939 (100 bytes)\nThe file has 32.1 KiB of damaged data, in 2 places.\nChecked against the hash in f.b3.\n',
      ],
    );
    assert.match((await cli(folder, ['tree', 'locate', 'f', '--root', root])).stdout, /the hash that you entered/);
    assert.deepEqual(
      await mapInTurn(
        ['0+16384', '49152-60000', '16000+1000', '200000-'],
        async (range) => (await cli(folder, ['tree', 'verify-range', 'f', range])).status,
      ),
      [0, 0, 1, 1],
    );
  });

  for (const format of ['obao4', 'obao'] as const) {
    it(`tells a grown file, a cut file, a damaged tree and a wrong root apart (${format})`, async () => {
      const { at, read } = await guarded(original, {}, format);
      const name = `f.${format}`;
      const good = read(`f.${format}`);
      const findings = async (files: Files) => {
        writeFiles(at(''), { f: original, [name]: good, ...files });
        const { verdict, findings } = await tree.locate(at('f'));
        return `${verdict}: ${findings.join(' ')}`;
      };
      assert.match(await findings({}), /^intact/);
      assert.match(await findings({ f: Buffer.concat([original, noise(50_000)]) }), /^damaged.*50,000 bytes longer/);
      assert.match(await findings({ f: original.subarray(0, 3 * GROUP) }), /^damaged.*of the file (?:is|are) missing/);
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
        /header is wrong.*does not match its saved hash either/,
      );
      await findings({});
      await assert.rejects(tree.locate(at('f'), { root: ABC.blake3 }), /integrity tree does not match the BLAKE3 hash/);
      await assert.rejects(
        tree.repair(at('f'), [], at('new'), { root: ABC.blake3 }),
        /integrity tree does not match the BLAKE3 hash/,
      );
      assert.deepEqual(readdirSync(at('')).sort(), ['f', 'f.b3', name]);
    });
  }
});
