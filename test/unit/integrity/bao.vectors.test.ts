import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readAtMost } from '../../../src/engine/disk/disk';
import { folderWith, writeFiles } from '../../support/files';
import { conformanceFile } from '../../support/product';
import { bao, blake3, flipped, tree } from '../../support/trees';

describe('the Bao formats', () => {
  it('pass every official vector, corruptions included', async function () {
    const vectors = JSON.parse(readFileSync(conformanceFile(this, 'algorithms/vectors/bao_test_vectors.json'), 'utf8'));
    const folder = folderWith();
    const at = (name: string) => path.join(folder, name);
    const overwrite = { overwrite: true };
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
