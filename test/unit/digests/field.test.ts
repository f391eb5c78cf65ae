import assert from 'node:assert/strict';
import { cli, verdictOn } from '../../support/command-line';
import { digest, folderWith, sha256 } from '../../support/files';

const HEX = sha256('abc');
const SRI = `sha512-${digest('sha512', 'abc', 'base64')}`;

describe('a pasted hash', () => {
  const folder = folderWith({ good: 'abc', bad: 'abd' });
  const algorithmFor = async (text: string) => {
    assert.equal((await verdictOn(folder, 'bad', '--', text)).verdict, 'failed');
    const { verdict, algorithm } = await verdictOn(folder, 'good', '--', text);
    return verdict === 'ok' ? algorithm : verdict;
  };

  for (const [text, algorithm] of [
    [`"integrity": "${SRI}",`, 'sha512'],
    [`integrity="${SRI}"`, 'sha512'],
    [`  integrity ${SRI}`, 'sha512'],
    [`resolution: {integrity: ${SRI}}`, 'sha512'],
    [`checksum = "${HEX}"`, 'sha256'],
    [`--hash=sha256:${HEX} \\`, 'sha256'],
    [`sha256 "${HEX}"`, 'sha256'],
    [`sha256sums=('${HEX}')`, 'sha256'],
    [`- InstallerSha256: ${HEX.toUpperCase()}`, 'sha256'],
    [`"digest": "sha256:${HEX}"`, 'sha256'],
    [`<hash type="sha-256">${HEX}</hash>`, 'sha256'],
    [`"shasum": "${digest('sha1', 'abc')}",`, 'sha1'],
  ])
    it(`may come with its field: ${text.slice(0, 20)}`, async () => assert.equal(await algorithmFor(text), algorithm));

  it("may be pip's option, typed as it is", async () => {
    assert.equal((await verdictOn(folder, 'good', `--hash=sha256:${HEX}`)).verdict, 'ok');
    assert.equal((await verdictOn(folder, 'bad', `--hash=sha256:${HEX}`)).verdict, 'failed');
    assert.equal((await cli(folder, ['verify', 'good', `--hash=sha256:${HEX}`, sha256('abd')])).status, 2);
  });

  it('is of the algorithm that its field states', async () =>
    assert.equal(await algorithmFor(`"blake3": "${HEX}"`), 'failed'));

  it('of 40 digits is tried as the id that git hash-object prints', async () =>
    assert.equal(await algorithmFor('f2ba8f84ab5c1bce84a7b441cb1959cfc7093b7f'), 'git-blob'));
});
