// The ways in which a false "signed" comes about, and input that is meant to hurt.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { deflateRawSync } from 'node:zlib';
import { cli } from '../support/command-line';
import { folderWith, noise, sha256 } from '../support/files';
import { signaturesParse } from '../support/signed-arbitraries';
import {
  checkSigned,
  gpgPublisher,
  minisignPublisher,
  needsSigningTools,
  SIGNED_ON,
  signifyPublisher,
  sshPublisher,
} from '../support/signers';

const LIST = `${sha256('abc')}  a.iso\n`;
const EVIL = `${sha256('evil')}  b.iso\n`;
const FILES = { 'a.iso': 'abc', 'b.iso': 'evil' };
const beside = (list: string, signature: string | Uint8Array, more = {}) => ({
  ...FILES,
  SHA256SUMS: list,
  'SHA256SUMS.sig': signature,
  ...more,
});

describe('a forgery', () => {
  let publisher: ReturnType<typeof gpgPublisher>, forger: typeof publisher, clear: string;
  before(async function () {
    needsSigningTools(this);
    [publisher, forger] = [gpgPublisher(), gpgPublisher()];
    clear = publisher.clearSign(LIST);
    assert.equal((await checkSigned({ ...FILES, list: clear }, ['list'], publisher.key)).outcome, 'trusted ok 0');
  });
  const isRefused = (result: Awaited<ReturnType<typeof checkSigned>>, status: string, reason = /^/) => {
    assert.deepEqual([result.signature.status, result.exit], [status, 1], result.said);
    assert.match(result.said, reason);
  };

  const CLEAR_SIGNED: Record<string, [() => string | Buffer, string]> = {
    'an entry before the block': [() => EVIL + clear, 'bad'],
    'an entry after the block': [() => clear + EVIL, 'bad'],
    'a heading that changes the algorithm': [() => `# BLAKE3\n${clear}`, 'bad'],
    'a second block': [() => clear + forger.clearSign(EVIL), 'unsupported'],
    'a second block that is truly signed': [() => clear + publisher.clearSign(EVIL), 'unsupported'],
    'an entry among the headers': [() => clear.replace('\n\n', `\n${EVIL}\n`), 'unsupported'],
    'an entry in the Hash header': [() => clear.replace('\n\n', `\nHash: ${EVIL}\n`), 'unsupported'],
    'a Comment header': [() => clear.replace('\n\n', '\nComment: get it from example.com\n\n'), 'unsupported'],
    NotDashEscaped: [() => publisher.clearSign(LIST, '--not-dash-escaped'), 'unsupported'],
    "an entry in the signature's armour": [
      () => clear.replace('SIGNATURE-----\n', `$&Comment: ${EVIL}`),
      'unsupported',
    ],
    'a line that is escaped twice': [() => clear.replace(LIST, `- - ${LIST}`), 'bad'],
    'a lone CR': [() => clear.replace('a.iso', 'a\r.iso'), 'unsupported'],
    'a NUL': [() => clear.replace('a.iso\n', `a.iso\0${EVIL}`), 'none'],
    'a form feed': [() => clear.replace('a.iso\n', `a.iso\f${EVIL}`), 'bad'],
    'UTF-16': [() => Buffer.from(`\ufeff${clear}`, 'utf16le'), 'unsupported'],
  };
  for (const [how, [forge, status]] of Object.entries(CLEAR_SIGNED))
    it(`of a clear-signed list is not trusted: ${how}`, async () =>
      isRefused(await checkSigned({ ...FILES, list: forge() }, ['list'], publisher.key), status));

  it('gains nothing from a signed message in place of a detached signature', async () => {
    const other = signifyPublisher();
    const check = (signature: string | Buffer) =>
      checkSigned(beside(EVIL, signature), ['SHA256SUMS'], publisher.key, other.key);
    isRefused(await check(clear), 'none', /covers only the text inside/);
    isRefused(await check(other.sign(LIST, 'SHA256', '-e')), 'none', /covers only the text inside/);
    isRefused(
      await check(publisher.gpg(SIGNED_ON, ['-z0', '--sign'], LIST)),
      'unsupported',
      /not a detached signature/,
    );
    isRefused(await check(publisher.gpg(SIGNED_ON, ['--armor', '--sign'], LIST)), 'unsupported', /compressed/);
    const revocation = String(publisher.revocation(SIGNED_ON, 1)).replaceAll('PUBLIC KEY BLOCK', 'SIGNATURE');
    isRefused(await check(revocation), 'unsupported', /not for a file/);
  });

  it("is only unconfirmed with its own key beside it, under the publisher's very name", async () => {
    const files = beside(EVIL, forger.sign(EVIL), { 'key.asc': forger.key });
    isRefused(await checkSigned(files, ['SHA256SUMS'], publisher.key), 'unconfirmed');
    isRefused(await checkSigned(files, ['--signer', publisher.fingerprint, 'SHA256SUMS']), 'unconfirmed');
    isRefused(
      await checkSigned(beside(EVIL, sshPublisher().sign(EVIL)), ['SHA256SUMS'], sshPublisher().key),
      'unconfirmed',
    );
  });

  it("cannot graft its subkey onto the publisher's key", async () => {
    const owner = gpgPublisher('Grafter');
    const primary = owner.gpg(SIGNED_ON, ['--export']);
    owner.gpg('2020-02-01', ['--batch', '--quick-add-key', owner.fingerprint, 'ed25519', 'sign', 'never']);
    const grafted = Buffer.concat([
      publisher.gpg(SIGNED_ON, ['--export']),
      owner.gpg(SIGNED_ON, ['--export']).subarray(primary.length),
    ]);
    isRefused(
      await checkSigned(beside(EVIL, owner.sign(EVIL), { 'key.gpg': grafted }), ['SHA256SUMS'], publisher.key),
      'unsupported',
      /cannot be accepted/,
    );
  });

  it('cannot be pinned by a short id, nor pass for a key whose id it copies', async () => {
    for (const id of [forger.fingerprint.slice(-8), `0x${forger.fingerprint.slice(-16)}`]) {
      const { exit, said } = await checkSigned(beside(EVIL, forger.sign(EVIL), { 'key.asc': forger.key }), [
        '--signer',
        id,
        'SHA256SUMS',
      ]);
      assert.deepEqual([exit, /whole fingerprint/.test(said)], [2, true]);
    }
    const real = signifyPublisher();
    const twin = signifyPublisher();
    const withRealId = (file: Buffer) =>
      String(file).replace(/^RW.*/m, (line) => {
        const bytes = Buffer.from(line, 'base64');
        Buffer.from(real.fingerprint, 'base64').copy(bytes, 2, 2, 10);
        return bytes.toString('base64');
      });
    const files = beside(EVIL, withRealId(twin.sign(EVIL)), { 'k.pub': withRealId(twin.key) });
    assert.equal((await checkSigned(files, ['SHA256SUMS'])).outcome, 'unconfirmed ok 0');
    isRefused(await checkSigned(files, ['SHA256SUMS'], real.key), 'bad');
  });

  it('by a key that had expired by then is not trusted', async () => {
    const old = gpgPublisher('Old', 'ed25519', '2020-06-01');
    old.gpg('2020-05-01', ['--batch', '--quick-set-expire', old.fingerprint, 'never']);
    isRefused(await checkSigned(beside(EVIL, old.sign(EVIL)), ['SHA256SUMS'], old.key), 'unsupported', /expired/);
  });

  it('by a stolen key is revoked whichever copy says so, and whatever date it claims', async () => {
    const stolen = gpgPublisher('Stolen');
    const files = beside(EVIL, stolen.sign(EVIL));
    const revocation = stolen.revocation('2022-01-01', 1);
    stolen.gpg('2022-01-02', ['--batch', '--import'], revocation);
    const revoked = stolen.exported('2022-01-02');
    for (const keys of [[revoked], [stolen.key, revoked], [`${stolen.key}${revoked}`], [stolen.key, revocation]])
      isRefused(await checkSigned(files, ['SHA256SUMS'], ...keys), 'revoked');
    isRefused(await checkSigned({ ...files, 'key.asc': revoked }, ['SHA256SUMS'], stolen.key), 'revoked');
    assert.equal((await checkSigned({ ...files, 'key.asc': revoked }, ['SHA256SUMS'])).outcome, 'revoked incomplete 1');
    const guessed = { ...FILES, 'sums.txt': EVIL, 'sums.asc': files['SHA256SUMS.sig'], KEYS: revoked };
    assert.equal((await checkSigned(guessed, ['sums.txt'])).outcome, 'revoked incomplete 1');
  });

  it('by a retired key is revoked only after that', async () => {
    const retired = gpgPublisher('Retired');
    const check = (date: string) =>
      checkSigned(beside(LIST, retired.sign(LIST)), ['SHA256SUMS'], retired.key, retired.revocation(date, 3));
    isRefused(await check('2021-01-01'), 'revoked');
    assert.equal((await check('2022-01-01')).outcome, 'trusted ok 0');
  });

  it('cannot hide in the line ends of a binary that was signed as text', async () => {
    const files = { 'x.img': '\0\r\n', 'x.img.sig': publisher.sign('\0\n', '', '--textmode') };
    isRefused(await checkSigned(files, ['x.img'], publisher.key), 'unsupported', /the file is not text/);
  });

  it('over SHA-1 is not trusted', async () => {
    const rsa = gpgPublisher('RSA', 'rsa2048');
    isRefused(
      await checkSigned(beside(LIST, rsa.sign(LIST, '', '--digest-algo=SHA1')), ['SHA256SUMS'], rsa.key),
      'unsupported',
      /SHA-1/,
    );
  });

  it('cannot use a true signature of something else', async () => {
    const mini = minisignPublisher();
    const ssh = sshPublisher();
    isRefused(
      await checkSigned(beside(LIST, mini.sign(LIST, 'old-SHA256SUMS')), ['SHA256SUMS'], mini.key),
      'unsupported',
      /named old-SHA256SUMS/,
    );
    const ofCommit = beside(LIST, ssh.sign(LIST, 'x', '-n', 'git'));
    isRefused(await checkSigned(ofCommit, ['SHA256SUMS'], ssh.key), 'unsupported', /namespace "git"/);
    assert.equal(
      (await checkSigned(ofCommit, ['SHA256SUMS'], `me namespaces="git" ${ssh.key}`)).outcome,
      'trusted ok 0',
    );
    isRefused(
      await checkSigned(beside(LIST, ssh.sign(LIST)), ['SHA256SUMS'], `me valid-before="20200101" ${ssh.key}`),
      'unsupported',
    );
  });

  it("cannot pass off a minisign signature as signify's", async () => {
    const mini = minisignPublisher();
    const cut = `${String(mini.sign(LIST, 'old', '-l'))
      .split('\n')
      .slice(0, 2)
      .join('\n')}\n`;
    isRefused(await checkSigned(beside(LIST, cut), ['SHA256SUMS'], mini.key), 'unsupported');
    isRefused(
      await checkSigned({ ...FILES, list: LIST, 'list.minisig': cut }, ['list'], mini.fingerprint),
      'unsupported',
    );
  });

  it('cannot swap a list for something else that the publisher signed', async () => {
    for (const content of ['Thanks to all who helped.\n', noise(5000), `${sha256('abc').slice(1)}  a.iso\n`])
      for (const [name, ...flags] of [
        ['release-1.0.txt'],
        ['CHECKSUMS-1.0'],
        ['MANIFEST'],
        ['x.zip.sha256'],
        ['files.dat', '--ignore-missing'],
      ])
        assert.equal(
          (
            await checkSigned(
              { [name]: content, [`${name}.sig`]: publisher.sign(content) },
              [...flags, name],
              publisher.key,
            )
          ).exit,
          1,
          name,
        );
  });

  it('gains nothing from comments and names', async () => {
    const mini = minisignPublisher();
    const other = minisignPublisher();
    const redated = String(mini.sign(LIST)).replace(/timestamp:\d+/, 'timestamp:1');
    isRefused(await checkSigned(beside(LIST, redated), ['SHA256SUMS'], mini.key), 'bad');
    const boastful = await checkSigned(
      beside(EVIL, other.sign(EVIL, 'SHA256SUMS', '-c', `Ubuntu ${other.fingerprint}`)),
      ['SHA256SUMS'],
      mini.key,
    );
    isRefused(boastful, 'unknownKey');
    assert.doesNotMatch(JSON.stringify(boastful), /Ubuntu/);
    const sly = gpgPublisher('Sly \u202e\x1b[2K');
    const { stderr } = await cli(folderWith(beside(LIST, sly.sign(LIST), { 'key.asc': sly.key })), [
      'check',
      'SHA256SUMS',
    ]);
    assert.ok(stderr.includes('claims to be Sly \\u202e\\u001b[2K'), stderr);
  });

  it('of a file fails under a good signature, whichever file is named', async () => {
    const notes = `File: a.iso\nSHA256: ${sha256('abc')}\n`;
    const files = {
      'a.iso': 'evil',
      list: LIST,
      'list.sig': publisher.sign(LIST),
      'notes.txt': notes,
      'notes.asc': publisher.sign(notes),
    };
    for (const operand of ['list', 'list.sig', 'notes.txt', 'notes.asc'])
      assert.equal((await checkSigned(files, [operand], publisher.key)).outcome, 'trusted failed 1');
  });

  it('that is oversized, compressed or malformed is refused with the cause', async () => {
    const bomb = Buffer.concat([Buffer.from([0xa3, 1]), deflateRawSync(Buffer.alloc(200 << 20))]);
    const signature = publisher.sign(LIST);
    for (const [content, reason] of [
      [noise(2 << 20), /larger than the limit/],
      [bomb, /compressed/],
      [signature.subarray(0, 50), /incomplete/],
      [Buffer.concat(Array(101).fill(signature)), /more than 100 signatures/],
      ['', /not a kind of signature/],
    ] as const)
      isRefused(await checkSigned(beside(LIST, content), ['SHA256SUMS'], publisher.key), 'unsupported', reason);
    for (const [key, reason] of [
      [noise(5 << 20), /larger than the limit/],
      [bomb, /compressed/],
      [publisher.key.subarray(0, 200), /incomplete/],
      [publisher.gpg(SIGNED_ON, ['--export-secret-keys']), /private key/],
      ['<html>', /No public key/],
    ] as const) {
      const { exit, said } = await checkSigned(beside(LIST, signature), ['SHA256SUMS'], key);
      assert.equal(exit, 1);
      assert.match(said, reason);
    }
  });

  it('by random damage to a key or a signature never passes, and never crashes a reader', () =>
    fc.assert(signaturesParse(), {
      seed: Number(process.env.HASHWRIGHT_FUZZ_SEED ?? 16),
      numRuns: Number(process.env.HASHWRIGHT_FUZZ_CASES ?? 1500),
    }));
});
