import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { zipOf } from '../../support/archives';
import { folderWith, line } from '../../support/files';
import { assertRun } from '../../support/running';
import { minisignPublisher, needsSigningTools } from '../../support/signers';
import { runSigned, sigstoreInstance, statement, workflow } from '../../support/sigstore';

describe('a compressed checksum file with a good signature', () => {
  const LIST = line('good', 'tool.zip');
  before(function () {
    needsSigningTools(this);
  });

  for (const name of ['SHA256SUMS', 'Packages', 'tool.zip.sha256', 'checksums.txt', 'MANIFEST']) {
    it(`does not pass by its signature alone, which is not called bad: ${name}`, async () => {
      const publisher = minisignPublisher();
      const forms = [
        [`${name}.gz`, gzipSync(LIST), name, LIST],
        [`${name}.gz`, gzipSync(LIST), `${name}.gz`, gzipSync(LIST)],
        [`${name}.zip`, zipOf({ [name]: LIST }), `${name}.zip`, zipOf({ [name]: LIST })],
      ];
      for (const [packed, content, signedName, signed] of forms) {
        const signature = `${signedName}.minisig`;
        const files = { 'tool.zip': 'evil', [packed]: content, [signature]: publisher.sign(signed, signedName) };
        const folder = folderWith({ ...files, 'keys/key.pub': publisher.key });
        for (const operand of [packed, signature]) {
          const args = ['check', '--key', 'keys/key.pub', operand];
          assert.doesNotMatch(
            await assertRun(folder, args, 1, /is compressed\. Replace it.*INCOMPLETE/s),
            /Bad signature/,
          );
        }
      }
    });
  }

  it('is not confused with a download of a program that makes checksums', async () => {
    const publisher = minisignPublisher();
    for (const name of ['b3sum-1.5.tar.gz', 'sha256sum.gz', 'checksums.tar.gz']) {
      const content = gzipSync('program');
      const folder = folderWith({
        [name]: content,
        [`${name}.minisig`]: publisher.sign(content, name),
        key: publisher.key,
      });
      await assertRun(folder, ['check', '--key', 'key', name], 0);
    }
  });
});

describe("an attestation's subject that is there under another name", () => {
  const FORMS = {
    'tool (1).zip': String,
    'tool.zip.1': String,
    'tool.zip.gz': gzipSync,
    'dist/tool (2).zip': String,
    'dist/tool.zip.gz': gzipSync,
  };

  it('is checked, and fails if it is damaged', async () => {
    const instance = await sigstoreInstance();
    const provenance = await instance.attest(statement({ 'ok.zip': 'ok', 'dist/tool.zip': 'tool' }), workflow());
    const args = ['check', '--trusted-root', instance.rootFile, '--repo', 'orbit/tool', 'provenance.json'];
    for (const [name, pack] of Object.entries(FORMS))
      for (const [content, expected] of Object.entries({ tool: 'ok', damaged: 'failed' })) {
        const files = { 'ok.zip': 'ok', [name]: pack(content), 'provenance.json': provenance };
        const { verdict, said } = await runSigned(files, args);
        assert.equal(verdict, expected, `${name}: ${said}`);
        assert.doesNotMatch(said, /not found/);
      }
  });
});
