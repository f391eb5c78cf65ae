import assert from 'node:assert/strict';
import path from 'node:path';
import { overriding } from '../../../src/engine/overriding';
import { cli, verdictOn } from '../../support/command-line';
import { folderWith, md5, pattern } from '../../support/files';
import { backend, engine } from '../../support/product';
import { verify } from '../../support/verifying';

/** The length of `pattern`, the part size, and the ETag that moto 5.2.7 gave that upload. */
const UPLOADS: [number, number, string][] = [
  [20_000_000, 8 << 20, 'f238683a1b8d92f8ad455461aeb11a66-3'],
  [20_000_000, 5 << 20, 'c6a567dd641ca15469d648c0e8d58049-4'],
  [20_000_000, 7 << 20, '2baafcf9c9bb7510eebb20be4295d690-3'],
  [20_000_000, 17_179_870, '52b608d781e2f38b51d237c875ffde57-2'],
  [16 << 20, 8 << 20, 'c6f57ab91799c96d38c98664ee613a41-2'],
  [1000, 8 << 20, '8095c9a55a015997641a73d5b29c8e54-1'],
  [0, 8 << 20, '59adb24ef3cdbe0297f05b395827453f-1'],
];
const [IN_EIGHTS, IN_FIVES] = UPLOADS.map(([, , etag]) => etag);
/** In parts of 7,654,321 bytes. */
const ODD = 'f47be3875ecdf75f44adb42053d198b9-3';

describe("S3's multipart ETag", () => {
  let folder: string;
  before(() => (folder = folderWith({ 'big.bin': pattern(20_000_000), 'small.bin': 'abc' })));

  it('matches under the part size of the upload, and names it', async () => {
    for (const [length, part, etag] of UPLOADS) {
      const { verdict, algorithm } = await verdictOn(folderWith({ f: pattern(length) }), 'f', etag);
      assert.deepEqual([verdict, algorithm], ['ok', `s3etag-${part}`]);
    }
  });

  it('is pasted as S3 and its tools print it', async () => {
    for (const text of [`"${IN_FIVES}"`, `ETag: "${IN_FIVES.toUpperCase()}"`, `  "ETag": "\\"${IN_FIVES}\\"",`])
      assert.equal((await verdictOn(folder, 'big.bin', text)).verdict, 'ok', text);
    assert.equal((await verdictOn(folder, 'small.bin', `ETag: "${md5('abc')}"`)).verdict, 'ok');
    assert.equal((await cli(folder, ['verify', '-', IN_FIVES], { input: pattern(20_000_000) })).status, 0);
  });

  it('is inconclusive if no size fits, or if only the count is wrong', async () => {
    for (const etag of [ODD, IN_EIGHTS.replace('-3', '-4'), IN_EIGHTS.replace('-3', '-9999')]) {
      const { verdict, summary } = await verdictOn(folder, 'big.bin', etag);
      assert.deepEqual([verdict, /usual part size/.test(summary)], ['incomplete', true]);
    }
    assert.equal((await verdictOn(folder, 'big.bin', `s3etag-7654321:${ODD}`)).verdict, 'ok');
  });

  const LISTS: Record<string, [string, (etag: string) => string]> = {
    'as md5sum would': ['MD5SUMS', (etag) => `${md5('abc')}  small.bin\n${etag}  big.bin\n`],
    'in quotes': ['etags.txt', (etag) => `"${md5('abc')}"  small.bin\n"${etag}"  big.bin\n`],
    tagged: ['list', (etag) => `MD5 (small.bin) = ${md5('abc')}\nETag (big.bin) = ${etag}\n`],
    typed: ['list', (etag) => `small.bin: ${md5('abc')}\nbig.bin: "${etag}"\n`],
    'as a table': ['s3.csv', (etag) => `Key,Size,ETag\nsmall.bin,3,${md5('abc')}\nbig.bin,20000000,"""${etag}"""\n`],
  };
  for (const [layout, [name, write]] of Object.entries(LISTS)) {
    it(`is listed ${layout}`, async () => {
      const check = (etag: string) =>
        cli(folder, ['check', '--base', folder, path.join(folderWith({ [name]: write(etag) }), name)]);
      const good = await check(IN_FIVES);
      const odd = await check(ODD);
      assert.deepEqual([good.status, good.stdout], [0, 'small.bin: OK\nbig.bin: OK\n']);
      assert.equal(odd.status, 1);
      assert.match(odd.stdout, /big\.bin: SKIPPED \(.*usual part size/);
    });
  }

  it('takes one read for all sizes, and fails by a listed size', async () => {
    const reads: (readonly string[])[] = [];
    const counting = overriding(engine, {
      hashFiles: (paths, ids, options) => (reads.push(ids), engine.hashFiles(paths, ids, options)),
    });
    const lists = folderWith({ odd: `${ODD}  big.bin\n`, 'sized.csv': `Key,Size,ETag\nbig.bin,20000001,${ODD}\n` });
    assert.equal(
      (await verify(lists, 'odd', { base: folder }, { ...backend, engine: counting })).verdict,
      'incomplete',
    );
    assert.deepEqual([reads.length, reads[0].length > 1], [1, true]);
    assert.equal((await verify(lists, 'sized.csv', { base: folder })).verdict, 'failed');
  });
});
