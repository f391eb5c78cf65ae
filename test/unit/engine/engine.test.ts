// One contract, and every engine.
import assert from 'node:assert/strict';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import { readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { groupBy } from '../../../src/common/collections';
import { ALGORITHMS } from '../../../src/digests/catalogue';
import { relativeName } from '../../../src/engine/disk/disk';
import { diskEngine } from '../../../src/engine/disk/disk-engine';
import { nodeDisk } from '../../../src/engine/disk/node-disk';
import { hashBytes, hashChunks } from '../../../src/engine/hashing';
import { PortableEngine } from '../../../src/engine/portable/portable-engine';
import { nodeWorker } from '../../../src/engine/portable/spawn-node';
import { has, requires } from '../../support/abilities';
import { ABC, folderWith, md5, noise, pattern, seededRandom, sha256 } from '../../support/files';
import { conformanceFile, engine as native, inDist, vectors } from '../../support/product';
import { needs, outcomeOf, tool } from '../../support/programs';
import { sparseFile } from '../../support/sparse';

const hex = (input: string | Uint8Array) => Buffer.from(input).toString('hex');
const portable = diskEngine(new PortableEngine(nodeWorker(inDist('worker.js'))), nodeDisk);
const IN_NODE = {
  md5: 'md5',
  sha1: 'sha1',
  sha224: 'sha224',
  sha256: 'sha256',
  sha384: 'sha384',
  sha512: 'sha512',
  'sha512-224': 'sha512-224',
  'sha512-256': 'sha512-256',
  'sha3-224': 'sha3-224',
  'sha3-256': 'sha3-256',
  'sha3-384': 'sha3-384',
  'sha3-512': 'sha3-512',
  ripemd160: 'ripemd160',
  blake2b: 'blake2b512',
  blake2s: 'blake2s256',
};

for (const [name, engine] of Object.entries({
  native,
  'native, by streaming': diskEngine(native, nodeDisk),
  portable,
})) {
  describe(`the ${name} engine`, () => {
    const offered = async (ids: string[]) => {
      const lacking = await engine.lacks(ids);
      return ids.filter((id) => !lacking.includes(id));
    };
    const one = async (input: string | Uint8Array, id: string, parameters = {}) =>
      (await hashBytes(engine, Buffer.from(input), [id], { parameters })).digests[id];

    it('matches the vectors', async () => {
      for (const [length, rows] of groupBy(
        vectors().filter(({ length }) => length <= 1048577),
        ({ length }) => length,
      )) {
        const ids = await offered(rows.map(({ id }) => id));
        if (ids.length === 0) continue;
        const [result] = await engine.hashFiles([path.join(folderWith({ f: pattern(length) }), 'f')], ids);
        assert.deepEqual(
          result.digests,
          Object.fromEntries(rows.filter(({ id }) => ids.includes(id)).map(({ id, digest }) => [id, digest])),
        );
      }
      assert.equal((await offered(['md5', 'sha1', 'sha256', 'sha512', 'blake3', 'xxh3', 'xxh128', 'crc32'])).length, 8);
    });

    it('keeps the order of the paths, and gives each file its own error', async () => {
      const folder = folderWith({ a: 'abc', 'sub/b': 'b' });
      const paths = ['sub/b', 'gone', 'sub', 'a'].map((name) => path.join(folder, name));
      const seen = [];
      const results = await engine.hashFiles(paths, ['sha256', 'md5'], {
        onFile: (index, result) => seen.push([index, result]),
      });
      assert.deepEqual(
        results.map((result) => result.error?.code ?? result),
        [
          { path: paths[0], size: 1, digests: { sha256: sha256('b'), md5: md5('b') } },
          'notFound',
          'isDirectory',
          { path: paths[3], size: 3, digests: { sha256: sha256('abc'), md5: md5('abc') } },
        ],
      );
      assert.deepEqual(
        seen.sort(([a], [b]) => a - b),
        [...results.entries()],
      );
    });

    it('hashes a range, and refuses one past the end', async () => {
      const bytes = noise(3 << 20);
      const paths = [path.join(folderWith({ f: bytes }), 'f')];
      assert.equal(
        (await engine.hashFiles(paths, ['md5'], { range: { start: 7, length: 2 << 20 } }))[0].digests.md5,
        md5(bytes.subarray(7, 7 + (2 << 20))),
      );
      assert.equal(
        (await engine.hashFiles(paths, ['md5'], { range: { start: 7, length: 3 << 20 } }))[0].error.code,
        'outOfRange',
      );
    });

    it('reports progress, and can be cancelled inside a file', async function () {
      requires(this, 'sparse files');
      const file = sparseFile();
      const controller = new AbortController();
      await assert.rejects(
        engine.hashFiles([file], ['sha256'], { signal: controller.signal, onProgress: () => controller.abort() }),
        { name: 'AbortError' },
      );
      assert.equal(await one('abc', 'blake3'), ABC.blake3);
    });

    it('gives no digest of a file that changes meanwhile', async function () {
      requires(this, 'sparse files');
      const file = sparseFile();
      const [{ error }] = await engine.hashFiles([file], ['sha256'], { onProgress: () => writeFileSync(file, 'new') });
      // Windows may catch the writer in the act.
      assert.ok(error.code === 'changed' || (has('Windows') && /open for writing/.test(error.message)), error.message);
    });

    it('walks a folder, and reports what it skips', async () => {
      const folder = folderWith({
        b: 'bb',
        'a/x.log': '',
        'a/keep.log': '',
        'a/.gitignore': '!keep.log',
        '.gitignore': '*.log',
        '.git/HEAD': '',
      });
      if (has('symbolic links')) symlinkSync(folder, path.join(folder, 'loop'));
      const { files, skipped } = await engine.listFiles(folder, { skipGit: true, honourGitignore: true });
      assert.deepEqual(
        files.map((file) => [relativeName(path, folder, file.path), file.size]),
        [
          ['.gitignore', 5],
          ['a/.gitignore', 9],
          ['a/keep.log', 0],
          ['b', 2],
        ],
      );
      assert.deepEqual(
        skipped.map(({ error }) => error.code),
        has('symbolic links') ? ['folderLink'] : [],
      );
    });

    it('agrees with node:crypto on HMAC and PBKDF2', async () => {
      for (const id of await offered(Object.keys(IN_NODE))) {
        for (const key of [0, 20, 64, 72, 104, 128, 136, 144, 200].map((length) => noise(201).subarray(0, length))) {
          assert.equal(
            await one(pattern(1000), id, { hmacKey: hex(key) }),
            createHmac(IN_NODE[id], key).update(pattern(1000)).digest('hex'),
            `${id}, key of ${key.length}`,
          );
        }
        assert.equal(
          await engine.pbkdf2({ algorithm: id, password: hex('pass'), salt: hex('salt'), iterations: 9, length: 70 }),
          hex(pbkdf2Sync('pass', 'salt', 9, 70, IN_NODE[id])),
          id,
        );
      }
    });

    it('can cancel PBKDF2', async () => {
      await assert.rejects(
        engine.pbkdf2(
          { algorithm: 'sha512', password: '00', salt: '00', iterations: 2 ** 32 - 1, length: 64 },
          { signal: AbortSignal.timeout(50) },
        ),
        { name: 'TimeoutError' },
      );
    });

    it('takes seeds, of 64 bits too', async function () {
      assert.equal(await one('php.watch', 'xxh3', { seed: '42' }), 'de9956536d1e9543');
      needs(this, 'php');
      for (const id of await offered(['xxh32', 'xxh64', 'xxh3', 'xxh128', 'murmur3a', 'murmur3c', 'murmur3f'])) {
        // PHP's integers are signed, so -2 is 2^64 - 2.
        const [ours, theirs] = /xxh32|murmur/.test(id) ? ['4000000000', '4000000000'] : ['18446744073709551614', '-2'];
        for (const count of [1, 100])
          assert.equal(
            await one('php.watch'.repeat(count), id, { seed: ours }),
            tool(
              '.',
              'php',
              '-r',
              `echo hash('${id}', str_repeat('php.watch', ${count}), false, ['seed' => ${theirs}]);`,
            ),
            id,
          );
      }
    });

    it('matches the official BLAKE3 vectors', async function () {
      const { key, context_string, cases } = JSON.parse(
        readFileSync(conformanceFile(this, 'algorithms/vectors/blake3_test_vectors.json'), 'utf8'),
      );
      for (const { input_len, hash, keyed_hash, derive_key } of cases) {
        const input = pattern(input_len);
        const outputLength = hash.length / 2;
        assert.equal(await one(input, 'blake3', { outputLength }), hash);
        assert.equal(await one(input, 'blake3', { outputLength, blake3Key: hex(key) }), keyed_hash);
        if (engine !== portable)
          assert.equal(await one(input, 'blake3', { outputLength, blake3Context: context_string }), derive_key);
      }
    });

    it('names the fault in a request, and never the key', async () => {
      const CASES: [string, object, RegExp][] = [
        ['sha257', {}, /Unknown algorithm/],
        ['crc32', { hmacKey: 'c0ffee' }, /cannot be used with (?:a|this kind of) key/],
        ['blake3', { blake3Key: 'c0ffee' }, /exactly 32 bytes long, not 3/],
        ['sha256', { seed: '1' }, /cannot be used with a seed/],
        ['xxh32', { seed: '4294967296' }, /at most 32 bits/],
        ['blake3', { outputLength: 2 ** 20 + 1 }, /1 to 1048576 bytes/],
        ['sha256', { hmacKey: 'c0ffeez' }, /hex/],
      ];
      for (const [id, parameters, message] of CASES) {
        await assert.rejects(
          engine.hashFiles([], [id], { parameters }),
          (error: Error) =>
            error.name === 'UsageError' && message.test(error.message) && !error.message.includes('c0ffee'),
          message.source,
        );
      }
    });
  });
}

describe('the portable engine alone', () => {
  it('says what needs the native one', async () => {
    await assert.rejects(
      hashBytes(portable, pattern(1), ['sha256', 'dropbox']),
      /Dropbox needs Hashwright's native engine/,
    );
    await assert.rejects(portable.trees(), /needs Hashwright's native engine/);
  });
});

describe('the native engine alone', () => {
  it('has every algorithm of the catalogue, at its length', async () => {
    const { digests } = await hashBytes(
      native,
      pattern(9),
      ALGORITHMS.map(({ id }) => id),
    );
    for (const { id, length, form } of ALGORITHMS.filter(({ form }) => form !== 'cid'))
      assert.equal(digests[id].length, form === 'hex' ? 2 * length : Math.ceil((8 * length) / 5), id);
  });

  it('says which algorithms have no value, and why', async () => {
    assert.deepEqual(await hashBytes(native, pattern(0), ['btv2', 'fst-xxh64', 'md5']), {
      size: 0,
      digests: { md5: md5('') },
      noValue: { btv2: 'emptyInput', 'fst-xxh64': 'emptyInput' },
    });
    assert.deepEqual((await hashChunks(native, [pattern(1)], ['fst-xxh64'])).noValue, { 'fst-xxh64': 'unknownLength' });
  });

  it('agrees with PHP on secrets, a Murmur seed, and HMAC over hashes that Node lacks', async function () {
    assert.equal(
      (await hashBytes(native, Buffer.from('php.watch'), ['murmur3f'], { parameters: { seed: '42' } })).digests
        .murmur3f,
      '0cafc26e49efe230cdbd109458fef893',
    );
    needs(this, 'php');
    const php = (call: string) => tool('.', 'php', '-r', `echo ${call};`);
    for (const length of [0, 9, 200, 240, 241, 5000]) {
      const input = Buffer.alloc(length, 'x');
      const secret = hex(noise(150));
      const { digests } = await hashBytes(native, input, ['xxh3', 'xxh128'], { parameters: { secret } });
      for (const id in digests)
        assert.equal(
          digests[id],
          php(`hash('${id}', '${input}', false, ['secret' => hex2bin('${secret}')])`),
          `${id} of ${length}`,
        );
    }
    const { digests } = await hashBytes(native, Buffer.from('x'), ['md4', 'whirlpool'], {
      parameters: { hmacKey: hex('k') },
    });
    for (const id in digests) assert.equal(digests[id], php(`hash_hmac('${id}', 'x', 'k')`));
    await assert.rejects(
      hashBytes(native, pattern(1), ['xxh3'], { parameters: { secret: '00' } }),
      /at least 136 bytes long, not 1/,
    );
  });

  it('agrees with hash-wasm on HMAC over Keccak and BLAKE3, and on short BLAKE2b', async () => {
    const ids = ['keccak224', 'keccak256', 'keccak384', 'keccak512', 'blake3', 'blake2b-8', 'blake2b-256'];
    const parameters = { hmacKey: hex(noise(140)) };
    assert.deepEqual(
      await hashBytes(native, pattern(999), ids, { parameters }),
      await hashBytes(portable, pattern(999), ids, { parameters }),
    );
  });

  it('agrees with b3sum on keyed and derived hashes of a file that is split among the cores', async function () {
    needs(this, 'b3sum');
    const folder = folderWith({ f: noise(9_000_001), key: noise(32) });
    const ours = async (parameters: object) =>
      `${(await native.hashFiles([path.join(folder, 'f')], ['blake3'], { parameters }))[0].digests.blake3}\n`;
    assert.equal(
      await ours({ blake3Key: hex(noise(32)), outputLength: 99 }),
      outcomeOf('b3sum', ['--no-names', '--keyed', '-l', '99', 'f'], {
        cwd: folder,
        inputFile: path.join(folder, 'key'),
      }).stdout,
    );
    assert.equal(
      await ours({ blake3Context: 'context' }),
      tool(folder, 'b3sum', '--no-names', '--derive-key', 'context', 'f'),
    );
  });

  it('agrees with rhash and rclone on composite hashes at random lengths @slow', async function () {
    needs(this, 'rhash', 'rclone');
    const random = seededRandom(7);
    const lengths = [
      ...Array.from({ length: 16 }, (_, index) => random(4 << index) + random(4 << (index + 6))),
      3 * 9_728_000,
      5 * 9_728_000 + random(9_728_000),
    ];
    // HiDrive treats blocks of zeros apart, and has a third level only past 256 MiB.
    const folder = folderWith({
      ...Object.fromEntries(lengths.map((length, index) => [`f${index}`, noise(length, index)])),
      holes: Buffer.concat([noise(5000), Buffer.alloc(2 << 20), noise(9)]),
    });
    truncateSync(path.join(folder, 'holes'), (257 << 20) + 1);
    writeFileSync(path.join(folder, 'holes'), 'end', { flag: 'a' });
    const theirs = JSON.parse(
      tool(
        folder,
        'rclone',
        '--config=',
        'lsjson',
        ...['dropbox', 'hidrive', 'mailru', 'quickxor'].map((id) => `--hash-type=${id}`),
        '.',
      ),
    );
    assert.equal(theirs.length, lengths.length + 1);
    for (const { Name, Hashes } of theirs) {
      const [ed2k, aich, tiger] = tool(folder, 'rhash', '--printf', '%x{ed2k} %A %T', Name).split(' ');
      const expected = { ...Hashes, ed2k, aich, tiger };
      assert.deepEqual(
        (await native.hashFiles([path.join(folder, Name)], Object.keys(expected)))[0].digests,
        expected,
        Name,
      );
    }
  });

  it('is right past 4 GiB @slow', async function () {
    requires(this, 'sparse files');
    const file = sparseFile(4097 * 2 ** 20);
    const expected = ZEROS_4097_MIB;
    assert.deepEqual((await native.hashFiles([file], Object.keys(expected)))[0], {
      path: file,
      size: 4097 * 2 ** 20,
      digests: expected,
    });
  });
});

/** From coreutils, b3sum, xxhsum and rhash. Murmur's is by its definition, with the whole 64-bit length. */
const ZEROS_4097_MIB = {
  md5: 'bb5f534251d9b95ad40b14d16f88f709',
  sha1: 'ff078135cd5c3c2a125d1674afc6118650f287ea',
  sha256: '829816e339ff597ec3ada4c30fc840d3f2298444169d242952a54bcf3fcd7747',
  blake3: '72f0d67b8d998795377c564d56d7179c99a5e6acc2ed017e4d25329c37924df4',
  xxh128: '5be6c047f1d23689354afb8a15b6a76b',
  crc32: 'c6a48b28',
  sha512:
    'eac1685671cc2060315888746de072398116c0c83b7ee9463f0576e11bfdea9cdd5ddbf291fb3ffc4ee8a1b459c798d9fb9b50b7845e2871c4b1402470aaf4c0',
  murmur3f: 'b858d45d36805006daae3a081237bfd9',
};
