import fc from 'fast-check';
import assert from 'node:assert/strict';
import path from 'node:path';
import { diskEngine } from '../../../src/engine/disk/disk-engine';
import { folderWith, sha256 } from '../../support/files';
import { backend, engine } from '../../support/product';

const ENGINES = [engine, diskEngine(engine, backend.disk)];

/** Each case is what the file holds, and what it should have held. */
function variantsBy(using, cases) {
  const folder = folderWith(Object.fromEntries(cases.map(([actual], at) => [`${at}`, actual])));
  const files = cases.map(([, meant], at) => ({ path: path.join(folder, `${at}`), expected: sha256(meant) }));
  return using.findTextVariants(files, 'sha256');
}

describe('the variants of a text', () => {
  it('are found by the sidecar and by the portable code', async () => {
    const pointer = (content) => `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256(content)}\nsize 1\n`;
    const cases = [
      ['a\r\nb\r\n', 'a\nb\n', 'lf'],
      ['a\r\nb\n', 'a\r\nb\r\n', 'crlf'],
      ['a\r\nb', 'a\r\nb\r\n', 'finalNewline'],
      ['\ufeffa\n', 'a\n', 'bom'],
      ['a\r\nb\r\n', 'a\nb', 'lineEndingsAndFinalNewline'],
      ['a\nb\n', '\ufeffa\r\nb\r\n', 'lineEndingsAndBom'],
      [pointer('x'), 'x', 'lfsPointer'],
      [pointer('x'), 'y', 'otherLfsPointer'],
      ['a\0\r\n', 'a\0\n', null],
      ['a\n', 'b\n', null],
      [`${'a'.repeat(4 << 20)}\n`, 'a'.repeat(4 << 20), null],
    ];
    for (const using of ENGINES)
      assert.deepEqual(
        await variantsBy(using, cases),
        cases.map(([, , variant]) => variant),
      );
  });

  it('are the same in both for any short text', async () => {
    const text = fc
      .array(fc.constantFrom('a', '\r', '\n', '\r\n', '\ufeff'), { maxLength: 3 })
      .map((parts) => parts.join(''));
    const cases = fc
      .sample(fc.tuple(text, text), { seed: 7, numRuns: 400 })
      .filter(([actual, meant]) => actual !== meant);
    const native = await variantsBy(ENGINES[0], cases);
    assert.deepEqual(await variantsBy(ENGINES[1], cases), native);
    assert.ok(new Set(native).size >= 5);
  });
});
