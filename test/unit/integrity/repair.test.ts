import fc from 'fast-check';
import assert from 'node:assert/strict';
import { existsSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { mergeSpans, subtractSpans } from '../../../src/integrity/spans';
import { requires } from '../../support/abilities';
import { cli } from '../../support/command-line';
import { noise } from '../../support/files';
import { flipped, GROUP, guarded, tree } from '../../support/trees';

describe('a repair', () => {
  it('gets back exactly the damaged ranges, and the original', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 40_000 })), { maxLength: 3 });
    return fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 400_000 }),
        fc.array(damage, { minLength: 2, maxLength: 4 }),
        fc.constantFrom('obao4', 'obao'),
        async (length, copies, format) => {
          const original = noise(length);
          const leaf = format === 'obao' ? 1024 : GROUP;
          const { at, read, root } = await guarded(original, {}, format);
          const trust = { root, tree: at(`f.${format}`) };
          const whole = [{ start: 0, end: length }];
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
            const expected = mergeSpans(
              spans.map(({ start, end }) => ({
                start: start - (start % leaf),
                end: Math.min(length, Math.ceil(end / leaf) * leaf),
              })),
            );
            assert.deepEqual((await tree.locate(at(`${index}`), trust)).bad, expected);
            lacking = subtractSpans(lacking, subtractSpans(whole, expected));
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
    const first = await cli(folder, ['tree', 'repair', 'f', '--from', 'cut', 'gone', '--output', 'new']);
    assert.equal(first.status, 1);
    assert.match(first.stdout, /gone: No such file.\nlacking 65536-81919 \(16384 bytes\)\nIncomplete/);
    writeFileSync(at('new.hashwright-partial'), flipped(read('new.hashwright-partial'), 5 * GROUP));
    renameSync(at('f'), at('away'));
    const second = await cli(folder, ['tree', 'repair', 'f', '--from', 'grown', '--output', 'new']);
    assert.match(second.stdout, /grown: 32.0 KiB used\nRepaired/);
    assert.deepEqual(
      [second.status, read('new'), read('away'), read('cut'), read('grown')],
      [0, original, ...Object.values(copies)],
    );
    assert.ok(!existsSync(at('new.hashwright-partial')));
  });

  it('never writes into a source', async function () {
    requires(this, 'symbolic links');
    const { folder, at, read } = await guarded(noise(99), { f: 'damaged', copy: noise(99) });
    assert.equal((await cli(folder, ['tree', 'repair', 'f', '--from', 'copy', '--output', 'f', '--force'])).status, 2);
    symlinkSync('f', at('new.hashwright-partial'));
    assert.equal((await cli(folder, ['tree', 'repair', 'f', '--from', 'copy', '--output', 'new'])).status, 1);
    assert.equal(String(read('f')), 'damaged');
  });

  it('can give an empty file', async () => {
    const { at, read } = await guarded(Buffer.alloc(0), { f: 'grown' });
    assert.deepEqual((await tree.locate(at('f'))).bad, [{ start: 0, end: 5 }]);
    assert.deepEqual([(await tree.repair(at('f'), [], at('new'))).isComplete, read('new').length], [true, 0]);
  });
});
