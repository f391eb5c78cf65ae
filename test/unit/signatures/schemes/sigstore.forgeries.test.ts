// The known ways to a false "verified" with Sigstore. Most were faults of other verifiers, and have their numbers here.
import assert from 'node:assert/strict';
import { sign } from 'node:crypto';
import fc from 'fast-check';
import { md5, sha256 } from '../../../support/files';
import { sigstoreFilesParse } from '../../../support/sigstore-arbitraries';
import { ACTIONS, base64, GOOGLE, IN_TOTO, LAYOUTS, newKey, pemOf, person, runSigned } from '../../../support/sigstore';
import {
  sigstoreInstance,
  statement,
  withMaterial,
  workflow,
  type Instance,
  type Who,
} from '../../../support/sigstore';

const TOOL = 'the tool';
const REPO = ['--repo', 'orbit/tool'];

describe('a false Sigstore signature', () => {
  let instance: Instance;
  before(async () => {
    instance = await sigstoreInstance();
  });
  const verify = (files: object, flags = REPO) =>
    runSigned({ 'tool.zip': TOOL, ...files }, ['verify', 'tool.zip', '--trusted-root', instance.rootFile, ...flags]);
  const statusOf = async (bundle: object, flags = REPO) => {
    const { signature, verdict } = await verify({ 'tool.zip.sigstore': bundle }, flags);
    assert.equal(verdict === 'ok', signature.status === 'trusted');
    return signature.status;
  };
  const statusBy = async (who: Who, flags: string[]) => statusOf(await instance.signBlob(TOOL, who), flags);
  const identity = (name: string, issuer = ACTIONS) => [
    '--certificate-identity',
    name,
    '--certificate-oidc-issuer',
    issuer,
  ];
  const pattern = (source: string, issuer = ACTIONS) => [
    '--certificate-identity-regexp',
    source,
    '--certificate-oidc-issuer',
    issuer,
  ];

  it("is not another file's attestation (CVE-2026-31830)", async () => {
    const bundle = await instance.attest(statement({ 'other.zip': 'other' }), workflow());
    assert.equal(await statusOf(bundle), 'bad');
    assert.equal((await verify({ 'provenance.json': bundle })).outcome, 'none incomplete 1');
  });

  it("is not one of the publisher's files under the name of another", async () => {
    const own = await instance.attest(statement({ 'tool.zip': 'the real one' }), workflow());
    const other = await instance.attest(statement({ 'debug.zip': TOOL }), workflow());
    const byStranger = await instance.attest(statement({ 'tool.zip': TOOL }), workflow({ repo: 'stranger/tool' }));
    const junk = { ...byStranger.dsseEnvelope, signatures: [{ sig: base64('junk') }] };
    for (const files of [
      { 'a.jsonl': [own, other, junk] },
      { 'a.jsonl': own, 'b.jsonl': await instance.attest(statement({ 'mac/tool.zip': TOOL }), workflow()) },
      { 'a.jsonl': [own, await instance.signBlob(TOOL, workflow())] },
      { 'a.jsonl': own, 'tool.zip.sigstore': await instance.signBlob(TOOL, workflow()) },
      { 'a.jsonl': await instance.attest(statement({ 'tool.zip': 'the real one', 'mac/tool.zip': TOOL }), workflow()) },
      { 'a.jsonl': [own, await instance.attest(statement({ 'mac/tool.zip': TOOL }), workflow())] },
      { 'a.jsonl': [own, other, byStranger] },
      { 'a.jsonl': own, 'b.jsonl': other, 'c.jsonl': byStranger },
      { 'a.jsonl': own, 'b.jsonl': LAYOUTS.envelope(byStranger) },
      { 'a.jsonl': await instance.attest(statement({ 'tool.zip': 'the real one', 'debug.zip': TOOL }), workflow()) },
      { 'a.jsonl': [own, other] },
      { 'a.jsonl': own, 'b.jsonl': other },
    ])
      assert.equal((await verify(files)).outcome, 'bad failed 1');
  });

  it('is not tied to the file by a name, a weak hash, or one of two hashes', async () => {
    for (const [digest, status] of [
      [{}, 'unsupported'],
      [{ md5: md5(TOOL) }, 'unsupported'],
      [{ sha256: sha256(TOOL).slice(0, 8) }, 'bad'],
      [{ sha256: sha256(TOOL), sha512: '0'.repeat(128) }, 'bad'],
    ] as const) {
      const bundle = await instance.attest({ ...statement({}), subject: [{ name: 'tool.zip', digest }] }, workflow());
      assert.equal(await statusOf(bundle), status);
    }
  });

  it('does not rest on a log time that the log did not sign (CVE-2026-48816)', async () => {
    const late = await instance.signBlob(TOOL, workflow(), { delay: 60 });
    const [entry] = late.verificationMaterial.tlogEntries;
    const backdated = { ...entry, integratedTime: String(Number(entry.integratedTime) - 3540) };
    assert.equal(await statusOf(late), 'bad');
    assert.equal(await statusOf(withMaterial(late, { tlogEntries: [backdated] })), 'bad');
    assert.equal(
      await statusOf(withMaterial(late, { tlogEntries: [{ ...backdated, inclusionPromise: undefined }] })),
      'unsupported',
    );
  });

  it('does not change the type of its payload (CVE-2026-48758)', async () => {
    // In 7-bit ASCII, the second type is the same as in-toto's.
    for (const type of ['text/plain', IN_TOTO.replace('a', '\u0161')]) {
      const bundle = await instance.attest(statement({ 'tool.zip': TOOL }), workflow(), type);
      assert.equal(await statusOf(bundle), 'unsupported');
      assert.equal(
        await statusOf({ ...bundle, dsseEnvelope: { ...bundle.dsseEnvelope, payloadType: IN_TOTO } }),
        'bad',
      );
    }
  });

  it('does not pass with a payload that cannot be read (CVE-2026-39395)', async () => {
    const good = statement({ 'tool.zip': TOOL });
    for (const payload of [
      'not JSON',
      'null',
      { ...good, subject: [] },
      { ...good, _type: 'other' },
      { ...good, predicateType: 1 },
    ])
      assert.equal(await statusOf(await instance.attest(payload, workflow())), 'unsupported');
  });

  it("does not pass for a repository that its certificate's extensions do not name (CVE-2026-48815)", async () => {
    const { name } = workflow();
    assert.equal(await statusBy({ name, issuer: ACTIONS }, REPO), 'unconfirmed');
    assert.equal(await statusBy(workflow({ repo: 'stranger/tool', host: 'orbit/tool' }), REPO), 'unconfirmed');
    assert.equal(await statusBy({ ...workflow(), issuer: 'https://gitlab.com' }, REPO), 'unconfirmed');
    assert.equal(await statusBy({ name, issuer: ACTIONS, extensions: { 5: 'orbit/tool' } }, REPO), 'trusted');
  });

  it('does not borrow an unrelated log entry (CVE-2026-22703, CVE-2022-23649)', async () => {
    const key = newKey();
    const bundle = await instance.signBlob(TOOL, workflow(), { key });
    for (const other of [
      await instance.signBlob('other', workflow(), { key }),
      await instance.signBlob(TOOL, workflow(), { key }),
      await instance.signBlob(TOOL, person()),
    ]) {
      const forged = withMaterial(bundle, { tlogEntries: other.verificationMaterial.tlogEntries });
      assert.deepEqual([await statusOf(forged), await statusOf(LAYOUTS.oldCosign(forged))], ['bad', 'bad']);
    }
  });

  it('does not swap the logged certificate for another with the same key', async () => {
    const key = newKey();
    const logged = await instance.signBlob(TOOL, person(), { key });
    assert.equal(await statusOf(withMaterial(logged, (await instance.certify(workflow(), key)).material)), 'bad');
  });

  it('does not skip the identity with a bare key in an old bundle (GHSA-fx35-mq7g-6g98)', async () => {
    const key = newKey();
    const bundle = LAYOUTS.oldCosign(await instance.signBlob(TOOL, undefined, { key }));
    assert.equal(await statusOf({ ...bundle, cert: base64(pemOf(key.publicKey)) }), 'unknownKey');
    const pair = {
      'tool.zip.sig': base64(sign('sha256', Buffer.from(TOOL), key.privateKey)),
      'tool.zip.pem': pemOf(key.publicKey),
    };
    assert.equal((await verify(pair)).outcome, 'unconfirmed incomplete 1');
  });

  it('does not show one content and verify another', async () => {
    const signed = await instance.signBlob('other', workflow());
    const { dsseEnvelope } = await instance.attest(statement({ 'tool.zip': TOOL }), person());
    assert.equal(await statusOf({ ...signed, dsseEnvelope }), 'unsupported');
    const messageDigest = { algorithm: 'SHA2_256', digest: base64(Buffer.from(sha256(TOOL), 'hex')) };
    assert.equal(await statusOf({ ...signed, messageSignature: { ...signed.messageSignature, messageDigest } }), 'bad');
  });

  it("does not lend the publisher's signature on another file to a stranger's on this one", async () => {
    const lines = [
      await instance.attest(statement({ 'other.zip': 'other' }), workflow()),
      await instance.attest(statement({ 'tool.zip': TOOL }), workflow({ repo: 'stranger/tool' })),
    ];
    assert.equal(await statusOf(lines), 'unconfirmed');
  });

  it('is not by a near miss of the identity', async () => {
    const flags = identity('releases@example.org', GOOGLE);
    assert.equal(await statusBy(person(), flags), 'trusted');
    for (const who of [
      person('releases@example.org.evil.test'),
      person('prereleases@example.org'),
      person('releases@example-org'),
      person('Releases@example.org'),
      person('releases@example.org', 'https://github.com/login/oauth'),
      person('releases@example.org', `${GOOGLE}.evil.test`),
    ]) {
      assert.equal(await statusBy(who, flags), 'unconfirmed', who.name);
      assert.equal(await statusBy(who, pattern('releases@example.org', GOOGLE)), 'unconfirmed', who.name);
    }
    for (const repo of ['orbit/tool2', 'orbit2/tool', 'xorbit/tool'])
      assert.equal(await statusBy(workflow({ repo }), REPO), 'unconfirmed');
    assert.equal(await statusBy(workflow({ ref: 'refs/tags/v1.2.30' }), identity(workflow().name)), 'unconfirmed');
  });

  it('does not slip through a pattern', async () => {
    const stranger = workflow({ repo: 'orbit-evil/tool', ref: 'refs/heads/github.com/orbit/tool/x' });
    for (const source of [
      'https://github.com/orbit.*',
      '.*github.com/orbit/tool/.*',
      'https://github.com/[^/]+/tool/.*',
      'github.com/orbit/tool/',
    ])
      assert.equal(await statusBy(stranger, pattern(source)), 'unconfirmed', source);
    for (const source of [
      '^https://github.com/orbit/tool/.*$',
      String.raw`\Qhttps://github.com/orbit/tool/.github/workflows/\E.+@refs/tags/v.+`,
      '(?i)https://github.com/(ORBIT|other)/.*',
    ])
      assert.equal(await statusBy(workflow(), pattern(source)), 'trusted', source);
  });

  it("is not trusted by a shared workflow's name alone", async () => {
    const shared = workflow({ host: 'builders/generic' });
    for (const flags of [
      identity(shared.name),
      pattern('https://github.com/builders/generic/.*'),
      ['--repo', 'builders/generic'],
    ])
      assert.equal(await statusBy(shared, flags), 'unconfirmed');
    assert.equal(await statusBy(shared, [...identity(shared.name), ...REPO]), 'trusted');
    assert.equal(await statusBy(workflow({ host: 'orbit/meta' }), pattern('https://github.com/orbit/.*')), 'trusted');
  });

  it('is not made by random damage to any layout', async () => {
    await fc.assert(await sigstoreFilesParse(), { seed: 1, numRuns: 400 });
  });
});
