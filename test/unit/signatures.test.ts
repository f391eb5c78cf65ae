// Who signed, through the command line and the API.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as openpgp from 'openpgp';
import { requires } from '../support/abilities';
import { CLI, cli, mapInTurn } from '../support/command-line';
import { folderWith, md5, noise, sha256, writeFiles } from '../support/files';
import { api, conformanceFile } from '../support/product';
import { outcomeOf } from '../support/programs';
import {
  checkSigned,
  gpgPublisher,
  minisignPublisher,
  needsSigningTools,
  SIGNED_ON,
  signifyPublisher,
  sshPublisher,
  type Publisher,
} from '../support/signers';

const IMAGE = noise(3 << 20);
const LIST = `${sha256('abc')}  a.iso\n`;
const FILES = { 'a.iso': 'abc', SHA256SUMS: LIST };

describe("publishers' own signatures", () => {
  it('are trusted with their keys, unconfirmed beside them, and bad after an edit', async function () {
    const real = conformanceFile(this, 'signatures/real');
    const sets = readFileSync(path.join(real, 'INDEX.tsv'), 'utf8').trim().split('\n').slice(1);
    assert.equal(sets.length, 11);
    for (const [name, , list, signature, key] of sets.map((row) => row.split('\t'))) {
      const folder = path.join(real, name);
      const statusIn = async (folder: string, ...flags: string[]) =>
        JSON.parse((await cli(folder, ['check', '--json', ...flags, list])).stdout).signature.status;
      if (key === '-') {
        assert.equal(await statusIn(folder), 'unconfirmed');
        continue;
      }
      const keys = key.startsWith('keys/')
        ? readdirSync(path.join(folder, 'keys')).map((file) => `keys/${file}`)
        : [key];
      const flags = keys.flatMap((file) => ['--key', path.join(folder, file)]);
      const edited = folderWith({
        [signature]: readFileSync(path.join(folder, signature)),
        [list]: readFileSync(path.join(folder, list), 'latin1').replace(/[0-9a-f]{64}/, sha256('other')),
      });
      assert.deepEqual(
        [await statusIn(folder, ...flags), await statusIn(folder), await statusIn(edited, ...flags)],
        ['trusted', 'unconfirmed', 'bad'],
        name,
      );
    }
  });
});

const SCHEMES: [string, string, () => Publisher, ...string[]][] = [
  ['OpenPGP, Ed25519, binary', 'openpgp', () => gpgPublisher()],
  ['OpenPGP, RSA, armoured', 'openpgp', () => gpgPublisher(undefined, 'rsa2048'), '--armor'],
  ['OpenPGP, P-384, as text', 'openpgp', () => gpgPublisher(undefined, 'nistp384'), '--textmode'],
  ['minisign', 'minisign', minisignPublisher],
  ['minisign, legacy', 'minisign', minisignPublisher, '-l'],
  ['signify', 'signify', signifyPublisher],
  ['SSH, Ed25519', 'ssh', sshPublisher],
  ['SSH, RSA', 'ssh', () => sshPublisher('rsa')],
  ['SSH, ECDSA', 'ssh', () => sshPublisher('ecdsa')],
];

for (const [title, scheme, create, ...flags] of SCHEMES) {
  describe(`a signature by ${title}`, () => {
    let publisher: Publisher, signed;
    before(function () {
      needsSigningTools(this);
      publisher = create();
      signed = { ...FILES, 'SHA256SUMS.sig': publisher.sign(LIST, 'SHA256SUMS', ...flags) };
    });

    it('is trusted by its key or its fingerprint, and not by lying beside the list', async () => {
      const beside = { ...signed, 'signer.pub': publisher.key };
      const byKey = await checkSigned(signed, ['SHA256SUMS'], publisher.key);
      assert.deepEqual(
        [byKey.outcome, byKey.signature.scheme, byKey.signers.map(({ fingerprint }) => fingerprint)],
        ['trusted ok 0', scheme, [publisher.fingerprint]],
      );
      assert.deepEqual(
        await mapInTurn(
          [[], ['--require-signature'], ['--signer', publisher.fingerprint]],
          async (flags) => (await checkSigned(beside, [...flags, 'SHA256SUMS'])).outcome,
        ),
        ['unconfirmed ok 0', 'unconfirmed incomplete 1', 'trusted ok 0'],
      );
    });

    it("is not trusted by another's key, and is bad for another list", async () => {
      const lacking = scheme === 'ssh' ? 'unconfirmed' : 'unknownKey';
      assert.equal((await checkSigned(signed, ['SHA256SUMS'], create().key)).outcome, `${lacking} incomplete 1`);
      const forged = {
        ...signed,
        'a.iso': 'evil',
        SHA256SUMS: `${sha256('evil')}  a.iso\n`,
        'signer.pub': publisher.key,
      };
      assert.equal((await checkSigned(forged, ['SHA256SUMS'])).outcome, 'bad failed 1');
    });

    it('is said to be by another key than the one that was named, and gets no advice to trust it', async () => {
      const other = create();
      const folder = folderWith({ ...signed, 'signer.pub': publisher.key, 'mine/key': other.key });
      for (const named of [
        ['--signer', other.fingerprint],
        ['--key', 'mine/key'],
      ])
        for (const args of [
          ['check', 'SHA256SUMS'],
          ['verify', 'a.iso'],
        ]) {
          const { status, stderr } = await cli(folder, [...args, ...named]);
          assert.equal(status, 1);
          assert.match(stderr, /different key from the one you specified.*signed by another key/s);
          assert.doesNotMatch(stderr, /To trust this/);
        }
      assert.match((await cli(folder, ['check', '--require-signature', 'SHA256SUMS'])).stderr, /To trust this/);
    });

    it(`covers a download${flags.includes('--textmode') ? ' @slow' : ''}`, async () => {
      const image = flags.includes('--textmode') ? Buffer.from('some text\r\n'.repeat(300_000)) : IMAGE;
      const files = { 'x.img': image, 'x.img.sig': publisher.sign(image, 'x.img', ...flags) };
      for (const args of [['x.img'], ['x.img.sig'], ['--signature', 'x.img.sig', 'x.img']])
        assert.equal((await checkSigned(files, args, publisher.key)).outcome, 'trusted ok 0', args.join(' '));
      assert.equal(
        (await checkSigned({ ...files, 'k.pub': publisher.key }, ['x.img.sig'])).outcome,
        'unconfirmed incomplete 1',
      );
      assert.equal(
        (await checkSigned({ ...files, 'x.img': image.subarray(1) }, ['x.img'], publisher.key)).outcome,
        'bad failed 1',
      );
    });
  });
}

describe('signatures', () => {
  let publisher: ReturnType<typeof gpgPublisher>, signed;
  before(function () {
    needsSigningTools(this);
    publisher = gpgPublisher();
    signed = { ...FILES, 'SHA256SUMS.gpg': publisher.sign(LIST, '', '--armor') };
  });

  it('leave a script that gives no flag as it was', async () => {
    const unsigned = await checkSigned(FILES, ['SHA256SUMS']);
    assert.deepEqual(unsigned.signature, { status: 'none', scheme: null, signers: [], files: [], notes: [] });
    const unknown = await checkSigned(signed, ['SHA256SUMS']);
    assert.deepEqual([unknown.outcome, unknown.signers[0].fingerprint], ['unknownKey ok 0', publisher.fingerprint]);
    assert.equal(
      (await checkSigned({ ...FILES, 'SHA256SUMS.sig': '<html>404' }, ['SHA256SUMS'])).outcome,
      'unsupported ok 0',
    );
    const { status, stdout, stderr } = await cli(folderWith(signed), ['check', '--quiet', 'SHA256SUMS']);
    assert.deepEqual([status, stdout, stderr], [0, '', '']);
  });

  it('are required by each flag, in every form of output', async () => {
    const folder = folderWith({ ...FILES, key: publisher.key });
    for (const flags of [
      ['--require-signature'],
      ['--key', 'key'],
      ['--signer', publisher.fingerprint],
      ['--signature', 'gone'],
    ])
      for (const form of [[], ['--status'], ['--json'], ['--audit']])
        assert.equal(
          (await cli(folder, ['check', ...flags, ...form, 'SHA256SUMS'])).status,
          1,
          [flags, form].join(' '),
        );
    assert.equal((await cli(folder, ['check', '--signature', 'x', 'SHA256SUMS', 'SHA256SUMS'])).status, 2);
  });

  it('say who signed and when, and cover a list on standard input', async () => {
    const args = ['check', '--key', 'key', '--signature', 'SHA256SUMS.gpg', '-'];
    const { status, stderr } = await cli(folderWith({ ...signed, key: publisher.key }), args, { input: LIST });
    assert.equal(status, 0);
    assert.match(stderr, new RegExp(`Signed by Orbit Releases on ${SIGNED_ON}\\.\\n.*${publisher.fingerprint}`));
  });

  it('are as weak as the weakest among several lists', async () => {
    const { outcome, lists } = await checkSigned({ ...signed, other: LIST }, ['SHA256SUMS', 'other'], publisher.key);
    assert.deepEqual(
      [outcome, lists.map(({ signature }) => signature.status)],
      ['none incomplete 1', ['trusted', 'none']],
    );
  });

  it('in a clear-signed list survive how it is saved', async () => {
    const text = publisher.clearSign(`${LIST}${sha256('abc')}  -a.iso\n`);
    for (const form of [
      text,
      text.replaceAll('\n', '\r\n'),
      `\ufeff${text.trimEnd()}`,
      text.replaceAll('iso\n', 'iso \t\n'),
    ])
      assert.equal(
        (await checkSigned({ 'a.iso': 'abc', '-a.iso': 'abc', list: form }, ['list'], publisher.key)).outcome,
        'trusted ok 0',
      );
  });

  it('are found and read as publishers name and annotate them', async () => {
    const mini = minisignPublisher();
    for (const files of [
      { SHA256SUMS: LIST, 'SHA256SUMS.72D7468F.sig': publisher.sign(LIST) },
      { SHA256SUMS: LIST, 'SHA256SUMS.asc.txt': publisher.sign(LIST, '', '-a') },
      { list: publisher.clearSign(LIST, '--comment', `Signed with ${publisher.fingerprint} (release key)`) },
      { SHA256SUMS: LIST, 'SHA256SUMS.minisig': mini.sign(LIST, 'x', '-t', 'Signed file: SHA256SUMS version:1.2') },
      { 'sha256sum.exe': IMAGE, 'sha256sum.exe.sig': publisher.sign(IMAGE) },
      { 'tool-linux-amd64': IMAGE, 'tool-linux-amd64.sig': publisher.sign(IMAGE) },
    ]) {
      const [name] = Object.keys(files);
      assert.equal(
        (await checkSigned({ ...files, 'a.iso': 'abc' }, [name], publisher.key, mini.key)).outcome,
        'trusted ok 0',
        Object.keys(files).join(),
      );
    }
  });

  it('in a signify list cover what follows them', async () => {
    const other = signifyPublisher();
    const embedded = other.sign(LIST, 'SHA256', '-e');
    assert.equal(
      (await checkSigned({ ...FILES, 'SHA256.sig': embedded }, ['SHA256.sig'], other.key)).outcome,
      'trusted ok 0',
    );
    const longer = { ...FILES, b: '', 'SHA256.sig': `${embedded}${sha256('')}  b\n` };
    assert.equal((await checkSigned(longer, ['SHA256.sig'], other.key)).outcome, 'bad failed 1');
  });

  it('and keys are read however they were saved, and a list that was saved again is told so', async () => {
    for (const save of [
      (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
      (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    ]) {
      const files = { ...signed, 'SHA256SUMS.gpg': save(String(signed['SHA256SUMS.gpg'])) };
      assert.equal(
        (await checkSigned(files, ['SHA256SUMS'], save(`Our key:\n\n${publisher.key}`))).outcome,
        'trusted ok 0',
      );
      const { outcome, said } = await checkSigned({ ...signed, SHA256SUMS: save(LIST) }, ['SHA256SUMS'], publisher.key);
      assert.equal(outcome, 'bad failed 1');
      assert.match(said, /only in its line endings or encoding/);
    }
  });

  it('by many give each signer a status: an unknown one spoils nothing, and a bad one does', async () => {
    const second = gpgPublisher('Second');
    const third = gpgPublisher('Third');
    const by = (thirds: string) => ({
      ...FILES,
      'SHA256SUMS.asc': [second.sign(LIST, '', '-a'), third.sign(thirds, '', '-a'), signed['SHA256SUMS.gpg']].join(''),
      KEYS: third.key,
    });
    const good = await checkSigned(by(LIST), ['SHA256SUMS'], publisher.key);
    assert.deepEqual(
      [good.outcome, good.signers.map(({ status }) => status)],
      ['trusted ok 0', ['trusted', 'unconfirmed', 'unknownKey']],
    );
    assert.equal((await checkSigned(by('other'), ['SHA256SUMS'], publisher.key)).outcome, 'bad failed 1');
  });

  it('count when the key has expired since, was renewed since, or signed by a subkey', async () => {
    const brief = gpgPublisher('Brief', 'ed25519', '2022-01-01');
    brief.gpg('2020-02-01', ['--batch', '--quick-add-key', brief.fingerprint, 'ed25519', 'sign', '2022-01-01']);
    const files = { ...FILES, 'SHA256SUMS.sig': brief.sign(LIST) };
    const expired = await checkSigned(files, ['SHA256SUMS'], brief.exported());
    assert.deepEqual([expired.outcome, expired.signers[0].fingerprint], ['trusted ok 0', brief.fingerprint]);
    assert.match(expired.said, /expired on 2022-01-01/);
    for (const subkeys of [[], ['*']])
      brief.gpg('2021-12-01', ['--batch', '--quick-set-expire', brief.fingerprint, '2023-01-01', ...subkeys]);
    assert.equal((await checkSigned(files, ['SHA256SUMS'], brief.exported('2021-12-02'))).outcome, 'trusted ok 0');
  });

  // GnuPG makes none of these.
  it('by a version 6 key are checked', async () => {
    const date = new Date(SIGNED_ON);
    const { privateKey, publicKey } = await openpgp.generateKey({
      userIDs: [{ name: 'Six' }],
      type: 'curve25519',
      format: 'object',
      date,
      config: { v6Keys: true },
    });
    const message = await openpgp.createMessage({ binary: Buffer.from(LIST) });
    const files = {
      ...FILES,
      'SHA256SUMS.asc': await openpgp.sign({ message, signingKeys: privateKey, detached: true, date }),
      KEYS: publicKey.armor(),
    };
    assert.equal(
      (await checkSigned(files, ['--signer', publicKey.getFingerprint(), 'SHA256SUMS'])).outcome,
      'trusted ok 0',
    );
    assert.equal((await checkSigned({ ...files, SHA256SUMS: `${LIST}\n` }, ['SHA256SUMS'])).outcome, 'bad failed 1');
  });

  it('over a list of MD5 digests say that it is weak', async () => {
    const list = `${md5('abc')}  a.iso\n`;
    const { outcome, said } = await checkSigned(
      { ...FILES, list, 'list.sig': publisher.sign(list) },
      ['list'],
      publisher.key,
    );
    assert.equal(outcome, 'trusted ok 0');
    assert.match(said, /MD5, which is weak/);
  });

  it('keep a tree from taking its root from a list that is not what was signed', async () => {
    const folder = folderWith({ f: IMAGE, 'k.asc': publisher.key });
    await cli(folder, ['tree', 'create', 'f']);
    writeFiles(folder, { 'f.b3.sig': publisher.sign(readFileSync(path.join(folder, 'f.b3'))) });
    assert.equal((await cli(folder, ['tree', 'locate', 'f'])).status, 0);
    writeFiles(folder, { 'f.b3.sig': publisher.sign('other') });
    const { status, stderr } = await cli(folder, ['tree', 'locate', 'f']);
    assert.notEqual(status, 0);
    assert.match(stderr, /f\.b3 cannot be trusted: bad signature/);
  });

  it('over a download need no memory for it', function () {
    requires(this, 'Linux', 'sparse files');
    const folder = folderWith({ big: '', key: publisher.key });
    truncateSync(path.join(folder, 'big'), 600 << 20);
    writeFileSync(
      path.join(folder, 'big.sig'),
      publisher.gpg(SIGNED_ON, ['-o-', '--detach-sign', path.join(folder, 'big')]),
    );
    const args = ['-c', 'ulimit -d 400000; exec "$@"', 'sh', process.execPath, CLI, 'check', '--key', 'key', 'big'];
    assert.equal(outcomeOf('sh', args, { cwd: folder }).stdout, 'big: OK\n');
  });

  it('are checked by the API', async () => {
    const folder = folderWith({ ...signed, 'a.iso.sig': publisher.sign('abc'), 'k.asc': publisher.key });
    const at = (name: string) => path.join(folder, name);
    const { verdict, signature } = await api().verifyChecksumFile(at('SHA256SUMS'), { keys: [at('k.asc')] });
    assert.deepEqual(
      [verdict, signature.status, signature.signers[0].time],
      ['ok', 'trusted', `${SIGNED_ON}T00:00:00.000Z`],
    );
    assert.equal((await api().verifyChecksumFile(at('SHA256SUMS'), { requireSignature: true })).verdict, 'incomplete');
    assert.equal((await api().verifySignature(at('a.iso'))).status, 'unconfirmed');
    assert.equal((await api().verifySignature(at('a.iso'), { signers: [publisher.fingerprint] })).status, 'trusted');
    await assert.rejects(api().verifySignature(at('a.iso'), { keys: [at('a.iso')] }), /a\.iso: No public key/);
  });
});
