import assert from 'node:assert/strict';
import { cli, mapInTurn } from '../../support/command-line';
import { folderWith, line, noise, writeFiles } from '../../support/files';
import { sri } from '../../support/pages';
import { checkSigned, gpgPublisher, needsSigningTools, sshPublisher, type Publisher } from '../../support/signers';

describe('a signed file that holds digests', () => {
  let publisher: Publisher;
  before(function () {
    needsSigningTools(this);
    publisher = sshPublisher();
  });
  const signed = (name: string, content: string | Buffer) => ({
    [name]: content,
    [`${name}.sig`]: publisher.sign(content, 'x'),
  });

  it('does not pass by being swapped for something else that its publisher signed', async () => {
    for (const name of ['latest.yml', 'p-1.dist-info/RECORD', '.cargo-checksum.json', 'files.yaml', 'index.html'])
      for (const other of [noise(9000), 'Some signed words.\n'])
        assert.equal((await checkSigned(signed(name, other), [name], publisher.key)).exit, 1, name);
  });

  it('has its files read when its signature is named, however late its digests come', async () => {
    const page = `<!-- ${'padding '.repeat(200_000)} -->\n<script src=a.js integrity="${sri('good')}"></script>`;
    const outcome = async (files) => (await checkSigned(files, ['index.html.sig'], publisher.key)).outcome;
    assert.equal(await outcome({ ...signed('index.html', page), 'a.js': 'evil' }), 'trusted failed 1');
    assert.equal(await outcome(signed('index.html', '<p>No digests</p>')), 'trusted ok 0');
  });

  it('is not taken for the download, when verify is given its signature', async () => {
    const folder = folderWith({ ...signed('SHA256SUMS', line('a', 'a')), a: 'a', key: publisher.key });
    assert.equal((await cli(folder, ['verify', '--key', 'key', '--signature', 'SHA256SUMS.sig', 'a'])).status, 0);
    writeFiles(folder, signed('other/SHA256SUMS', 'other'));
    assert.equal((await cli(folder, ['verify', '--key', 'key', '--signature', 'other/SHA256SUMS.sig', 'a'])).status, 1);
  });

  it('is verified by the signature that was named, wherever that is, and by no other', async () => {
    const good = signed('SHA256SUMS', line('a', 'a'));
    const folder = folderWith({
      ...good,
      ...signed('a', 'a'),
      'elsewhere/SHA256SUMS.sig': good['SHA256SUMS.sig'],
      'SHA256SUMS.sign': 'junk',
      'junk.sig': 'junk',
      'SHA256SUMS.txt': `# A twin\n${line('a', 'a')}`,
      'elsewhere/b3sum.sig': publisher.sign('a', 'x'),
      'below/a': 'a',
      key: publisher.key,
    });
    const verify = (signature: string, file = 'a') =>
      cli(folder, ['verify', '--key=key', '--signature', signature, file]);
    for (const signature of ['elsewhere/SHA256SUMS.sig', 'a.sig', 'elsewhere/b3sum.sig'])
      assert.equal((await verify(signature)).status, 0, signature);
    for (const signature of ['SHA256SUMS.asc', 'SHA256SUMS.sign', 'SHA512SUMS.sig', 'a.asc', 'junk.sig'])
      assert.equal((await verify(signature)).status, 1, signature);
    const { status, stderr } = await verify('SHA256SUMS.sig', 'below/a');
    assert.equal(status, 1);
    assert.match(stderr, /save SHA256SUMS in the same folder/);
  });

  it("does not pass by a list's own signature, if another was named", async () => {
    const { key, clearSign, sign } = gpgPublisher();
    const list = clearSign(line('a', 'a'));
    const folder = folderWith({ SHA256SUMS: list, a: 'a', 'good/SHA256SUMS.sig': sign(list), key });
    for (const [command, file] of [
      ['verify', 'a'],
      ['check', 'SHA256SUMS'],
    ]) {
      const status = async (signature: string) =>
        (await cli(folder, [command, '--key=key', '--signature', signature, file])).status;
      assert.deepEqual(
        await mapInTurn(['gone/SHA256SUMS.sig', 'gone/SHA256SUMS', 'good/SHA256SUMS.sig', 'SHA256SUMS'], status),
        [1, 1, 0, 0],
        command,
      );
    }
  });
});
