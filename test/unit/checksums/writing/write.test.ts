import fc from 'fast-check';
import assert from 'node:assert/strict';
import { decodeUnicode } from '../../../../src/checksums/reading/decode';
import { readList } from '../../../../src/checksums/reading/read';
import { conventionalName, extensionFor, formatFor, writeLine } from '../../../../src/checksums/writing/write';
import { ALGORITHMS, requireAlgorithm } from '../../../../src/digests/catalogue';
import { FRAGMENTS } from '../../../support/arbitraries';
import { sha256 } from '../../../support/files';
import { vectors } from '../../../support/product';
import { read } from '../../../support/verifying';

describe('writing, then reading', () => {
  const tricky = fc.array(fc.oneof(fc.constantFrom(...FRAGMENTS), fc.string({ unit: 'binary', maxLength: 2 })), {
    minLength: 1,
    maxLength: 6,
  });
  const names = tricky.map((parts) => parts.join('').replaceAll('\0', '')).filter((name) => name !== '');

  for (const [format, id] of [
    ['gnu', 'sha256'],
    ['gnu', 'crc32'],
    ['bsd', 'md5'],
    ['sfv', 'crc32'],
  ] as const) {
    it(`gives back any name, as ${format} with ${id}`, () =>
      fc.assert(
        fc.asyncProperty(fc.array(names, { minLength: 1, maxLength: 3 }), async (names) => {
          const algorithm = requireAlgorithm(id);
          const digest = sha256('abc').slice(0, 2 * algorithm.length);
          const writable = names.filter((name) => writeLine(format, algorithm, digest, name) !== undefined);
          if (format !== 'sfv') assert.deepEqual(writable, names);
          const text = writable.map((name) => `${writeLine(format, algorithm, digest, name)}\n`).join('');
          // Such names are only taken as they stand where there are such files.
          const siblings = { find: async (name: string) => name, names: async () => writable };
          const { entries } = await readList(await decodeUnicode(Buffer.from(text)), {
            fileName: conventionalName(format, algorithm),
            siblings,
          });
          assert.deepEqual(
            entries.map(({ name, expected }) => [name.replace(/^\.\//, ''), expected]),
            writable.map((name) => [name.replace(/^\.\//, ''), digest]),
          );
        }),
        { seed: 2, numRuns: 4000 },
      ));
  }

  it('gives back any algorithm without a guess', async () => {
    for (const algorithm of ALGORITHMS) {
      const digest =
        vectors().find(({ id, length }) => id === algorithm.id && length === 4194305)?.digest ??
        '5a'.repeat(algorithm.length);
      for (const [format, fileName] of [
        ['gnu', conventionalName('gnu', algorithm)],
        ['gnu', `a.${extensionFor(algorithm)}`],
        ['bsd', 'list'],
      ] as const) {
        const [entry] = (
          await read(writeLine(formatFor(format, algorithm, fileName), algorithm, digest, 'a'), fileName)
        ).entries;
        assert.ok(entry, `${algorithm.id} in ${fileName}`);
        assert.deepEqual([entry.algorithm.id, entry.expected], [algorithm.id, digest], fileName);
      }
    }
  });
});
