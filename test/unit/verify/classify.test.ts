import assert from 'node:assert/strict';
import path from 'node:path';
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
      ];
      if (name !== 'Packages')
        forms.push([`${name}.zip`, zipOf({ [name]: LIST }), `${name}.zip`, zipOf({ [name]: LIST })]);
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

  it('is recognised under singular names, download numbers and any compression ending', async () => {
    const publisher = minisignPublisher();
    const names = [
      ...['sha256sum.txt.gz', 'md5sum_2026.log.gz', 'checksum.txt.gz', 'checksum.gz', 'tool-1.0-sha256sum.gz'],
      ...[
        'checksums (1).txt.gz',
        'checksums.txt (1).xz',
        'tool.sha256 (2).zst',
        'tool.sha256.gz.1',
        'checksums.txt-1.gz',
      ],
      ...['SHA256SUMS.lz4', 'SHA256SUMS.br', 'SHA256SUMS.7z', 'tool.sha256.zstd', 'tool.sha256.gz.xz'],
    ];
    for (const name of names) {
      const content = gzipSync(LIST);
      const signed = { [name]: content, [`${name}.minisig`]: publisher.sign(content, name) };
      const folder = folderWith({ ...signed, 'tool.zip': 'evil' });
      const check = ['check', '--key', path.join(folderWith({ key: publisher.key }), 'key')];
      await assertRun(folder, [...check, name], 1, /is compressed\. Replace it.*INCOMPLETE/s);
      await assertRun(folder, [...check, '.'], 1, /INCOMPLETE/);
    }
  });

  it('is named as the reason why a file beside it cannot be verified', async () => {
    const publisher = minisignPublisher();
    const content = gzipSync(LIST);
    const signed = { 'SHA256SUMS.gz': content, 'SHA256SUMS.gz.minisig': publisher.sign(content, 'SHA256SUMS.gz') };
    const folder = folderWith({ ...signed, 'tool.zip': 'good' });
    await assertRun(
      folder,
      ['verify', 'tool.zip'],
      1,
      /SHA256SUMS\.gz could not be used: This checksum file is compressed/,
    );
  });

  it('is not confused with a download that has a similar name', async () => {
    const publisher = minisignPublisher();
    const programs = ['b3sum-1.5.tar.gz', 'b3sum-linux (1).xz', 'sha256sum.gz', 'md5sum.1.gz', 'checksums.tar.gz'];
    for (const name of [...programs, 'Release.zip', 'Sources (1).zip', 'Release-2.zip', 'data.csv.gz']) {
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
