import fc from 'fast-check';
import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { checksumFilesParse, FRAGMENTS } from '../../support/arbitraries';
import { folderWith, noise, sha256 } from '../../support/files';
import { capped } from '../../support/tampering';
import { read, verify } from '../../support/verifying';

describe('any input', () => {
  it('never makes the parser throw', () => fc.assert(checksumFilesParse, { seed: 3, numRuns: 5000 }));

  it('is refused if it is binary, or in UTF-32', async () => {
    assert.match(
      (await verify(path.dirname(process.execPath), path.basename(process.execPath))).list.problems[0].message,
      /binary file/,
    );
    assert.match((await read(Uint8Array.of(255, 254, 0, 0, 65, 0, 0, 0), 'x')).problems[0].message, /UTF-32/);
  });
});

describe('a checksum file past the limits', () => {
  it('is refused for its size, a long line, or being binary', () => {
    const folder = folderWith({
      huge: '',
      long: `${sha256('')}  a\n${'a'.repeat(5 << 20)}`,
      binary: noise(1 << 20),
      zeros: '',
    });
    truncateSync(path.join(folder, 'huge'), 2 ** 29 + 1);
    truncateSync(path.join(folder, 'zeros'), 2 ** 29);
    for (const [name, message] of Object.entries({
      huge: /limit of 512 MiB/,
      long: /Line 2 is longer than 1 MiB/,
      binary: /binary file/,
      zeros: /binary file/,
    })) {
      const { status, stderr } = capped(folder, ['check', name], 'ulimit -d 400000');
      assert.equal(status, 1);
      assert.match(stderr, message);
    }
  });

  it('costs no more than its length, whatever it repeats @slow', () => {
    const heads = [
      '',
      'SHA256 (',
      '"Hash","Path"\n"',
      'Algorithm Hash Path\n-- --\nx',
      'CRC32 Size Name\n-- -- --\nx',
      'SHA256:\n 1 2 x\n ',
    ];
    const repeats = FRAGMENTS.filter((fragment) => !/[\n\r\0]/.test(fragment)).map((fragment) =>
      fragment.repeat(32_000 / fragment.length),
    );
    const files = Object.fromEntries(
      heads.map((head, index) => [
        index,
        `Title\n${repeats.map((line) => `${head}${line}x!\n${head}x${line}:\n`.repeat(4)).join('')}`,
      ]),
    );
    const manyLines = Object.fromEntries(
      FRAGMENTS.filter((fragment) => fragment !== '\0').map((fragment, index) => [
        index,
        `Title\n${`${fragment}\n`.repeat(30_000)}`,
      ]),
    );
    // Each cap is two to three times what linear work takes.
    for (const [group, seconds] of [
      [files, 30],
      [manyLines, 60],
    ] as const)
      assert.equal(
        capped(folderWith(group), ['check', '--status', ...Object.keys(group)], `ulimit -t ${seconds}`, 1500).status,
        1,
      );
  });
});
