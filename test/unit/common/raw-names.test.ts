// Names that are not Unicode.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { whyNotEditable } from '../../../src/update/edits';
import { fromRawBytes, toRawBytes } from '../../../src/common/raw-names';
import { recoverRawPath } from '../../../src/engine/disk/same-file';
import { requires } from '../../support/abilities';
import { CLI, cli } from '../../support/command-line';
import { folderWith, md5, sha256 } from '../../support/files';
import { backend } from '../../support/product';
import { needs, outcomeOf } from '../../support/programs';
import { create } from '../../support/updating';
import { verify } from '../../support/verifying';

const raw = (text: string) => Buffer.from(text, 'latin1');

describe('a name held in a string', () => {
  it('gives back its bytes, and is ordinary text where they are UTF-8', () => {
    const byte = fc.constantFrom(0x41, 0x80, 0x9f, 0xa0, 0xbf, 0xbb, 0xc0, 0xc3, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xff);
    fc.assert(
      fc.property(fc.array(byte), (bytes) => {
        const name = fromRawBytes(Uint8Array.from(bytes), 'unix');
        assert.deepEqual([...toRawBytes(name, 'unix')], bytes);
        if (name.isWellFormed()) assert.equal(name, Buffer.from(bytes).toString());
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("keeps Windows' lone surrogates, as WTF-8", () => {
    assert.deepEqual([...toRawBytes('a\ud800', 'windows')], [0x61, 0xed, 0xa0, 0x80]);
    assert.equal(fromRawBytes(Uint8Array.of(0xed, 0xb3, 0xa9, 0x61), 'windows'), '\udce9a');
  });
});

describe('files whose names are not UTF-8', () => {
  const NAMES = ['caf\xe8', 'caf\xe9', 'd\xff/in\xc3', 'plain', '\xc3\xa9'];
  const list = raw(NAMES.map((name) => `${md5(name)}  ${name}\n`).join(''));
  let folder: string;
  const at = (name: string) => Buffer.concat([Buffer.from(`${folder}/`), raw(name)]);

  before(function () {
    requires(this, 'any byte in a name');
  });
  beforeEach(() => {
    folder = folderWith();
    mkdirSync(at('d\xff'));
    for (const name of NAMES) writeFileSync(at(name), name);
  });

  it('are hashed under their own bytes, for md5sum to check', async function () {
    needs(this, 'md5sum');
    const { status, bytes } = await cli(folder, ['hash', '-a', 'md5', '.']);
    assert.deepEqual([status, bytes], [0, list]);
    assert.equal(outcomeOf('md5sum', ['-c', '--strict'], { cwd: folder, input: bytes }).status, 0);
  });

  it('can be named as arguments', function () {
    requires(this, 'Linux');
    const { bytes } = outcomeOf('sh', ['-c', '"$0" "$1" hash -a md5 caf*', process.execPath, CLI], { cwd: folder });
    assert.deepEqual(bytes, list.subarray(0, 2 * 39));
  });

  it('are checked, each by its own bytes', async () => {
    writeFileSync(at('MD5SUMS'), list);
    assert.equal((await cli(folder, ['check', '--audit', 'MD5SUMS'])).status, 0);
    writeFileSync(at('caf\xe9'), 'caf\xe8');
    assert.deepEqual(
      (await verify(folder, 'MD5SUMS')).rows.map(({ status }) => status),
      ['ok', 'mismatch', 'ok', 'ok', 'ok'],
    );
    assert.match(
      (await cli(folder, ['check', '--quiet', 'MD5SUMS'])).bytes.toString('latin1'),
      /^caf(?:\xe9|\\xe9): FAILED/,
    );
  });

  it('go into a new list, which no editor may then save', async () => {
    const { output } = await create(folder, 'gnu', 'md5');
    assert.deepEqual(readFileSync(output), list);
    assert.match(whyNotEditable((await verify(folder, 'MD5SUMS')).list), /old text encoding/);
  });

  it("are found behind the editor's spelling, if only one can be meant", async () => {
    const behind = async (name: string) =>
      path.relative(folder, await recoverRawPath(backend.disk, path.join(folder, name)));
    assert.deepEqual([await behind('d\ufffd/in\ufffd'), await behind('caf\ufffd')], ['d\udcff/in\udcc3', 'caf\ufffd']);
  });
});

describe('a long list of names that are not UTF-8', () => {
  const listOf = (ending: string) =>
    Buffer.from(
      ['plain', ...Array.from({ length: 8000 }, (_, index) => `f${index}${ending}`)]
        .map((name) => `${sha256('x')}  ${name}\n`)
        .join(''),
      'latin1',
    );
  const passes = async (folder: string) => (await cli(folder, ['check', '--ignore-missing', 'list'])).status === 0;

  it('does not pass over the one damaged file that is here, by its bytes', async function () {
    requires(this, 'any byte in a name');
    const folder = folderWith({ plain: 'x', list: listOf('\xe9') });
    writeFileSync(Buffer.from(`${folder}/f2004\xe9`, 'latin1'), 'damaged');
    assert.equal(await passes(folder), false);
  });

  it('nor in a code page', async () =>
    assert.equal(await passes(folderWith({ plain: 'x', f2004й: 'damaged', list: listOf('\xe9') })), false));
});
