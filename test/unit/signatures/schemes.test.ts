import assert from 'node:assert/strict';
import { line } from '../../support/files';
import { checkSigned, gpgPublisher, needsSigningTools, sshPublisher } from '../../support/signers';

const SHA256SUMS = line('a', 'a');

describe('who may sign', () => {
  before(function () {
    needsSigningTools(this);
  });
  const outcomeWith = async (signature: Buffer, ...keys) =>
    (await checkSigned({ a: 'a', SHA256SUMS, 'SHA256SUMS.sig': signature }, ['SHA256SUMS'], ...keys)).outcome;

  it('is read from allowed_signers as ssh-keygen reads it', async () => {
    const { key, sign } = sshPublisher();
    const signature = sign(SHA256SUMS);
    assert.equal(await outcomeWith(signature, `me valid-after="20200101UTC" ${key}`), 'trusted ok 0');
    assert.match(await outcomeWith(signature, `me valid-before="20200101UTC" ${key}`), /incomplete 1/);
    assert.equal(await outcomeWith(signature, `*,!other ${key}`), 'trusted ok 0');
    for (const principals of ['!me', 'me,!me'])
      assert.match(await outcomeWith(signature, `${principals} ${key}`), / 1$/);
  });

  it('excludes an OpenPGP key that its designated revoker has revoked', async () => {
    const owner = gpgPublisher();
    const revoker = gpgPublisher('Revoker <revoker@example.org>');
    const signature = owner.sign(SHA256SUMS);
    owner.gpg('2021-07-01', ['--import'], revoker.key);
    owner.gpg(
      '2021-07-01',
      ['--command-fd=0', '--edit-key', owner.fingerprint],
      `addrevoker\n${revoker.fingerprint}\ny\nsave\n`,
    );
    const designated = owner.gpg('2021-07-02', ['--armor', '--export', owner.fingerprint]);
    assert.equal(await outcomeWith(signature, designated), 'trusted ok 0');

    revoker.gpg('2021-08-01', ['--import'], designated);
    const revocation = revoker.gpg(
      '2021-08-01',
      ['--command-fd=0', '--armor', '--desig-revoke', owner.fingerprint],
      'y\n1\n\ny\n',
    );
    revoker.gpg('2021-08-02', ['--import'], revocation);
    const revoked = revoker.gpg('2021-08-02', ['--armor', '--export', owner.fingerprint]);
    assert.equal(await outcomeWith(signature, revoked, revoker.key), 'revoked incomplete 1');
    assert.equal(await outcomeWith(signature, designated, revocation, revoker.key), 'revoked incomplete 1');
    assert.equal(await outcomeWith(signature, revoked), 'unsupported incomplete 1');
  });
});
