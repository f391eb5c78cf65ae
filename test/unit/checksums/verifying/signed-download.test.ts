import assert from 'node:assert/strict';
import { folderWith, line, noise, writeFiles } from '../../../support/files';
import { sri } from '../../../support/pages';
import { cli } from '../../../support/product';
import { checkSigned, needsSigningTools, sshPublisher, type Publisher } from '../../../support/signers';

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

  it('does not pass by being swapped for something else that its publisher signed', () => {
    for (const name of ['latest.yml', 'p-1.dist-info/RECORD', '.cargo-checksum.json', 'files.yaml', 'index.html'])
      for (const other of [noise(9000), 'Some signed words.\n'])
        assert.equal(checkSigned(signed(name, other), [name], publisher.key).exit, 1, name);
  });

  it('has its files read when its signature is named, however late its digests come', () => {
    const page = `<!-- ${'padding '.repeat(200_000)} -->\n<script src=a.js integrity="${sri('good')}"></script>`;
    const outcome = (files) => checkSigned(files, ['index.html.sig'], publisher.key).outcome;
    assert.equal(outcome({ ...signed('index.html', page), 'a.js': 'evil' }), 'trusted failed 1');
    assert.equal(outcome(signed('index.html', '<p>No digests</p>')), 'trusted ok 0');
  });

  it('is not taken for the download, when verify is given its signature', () => {
    const folder = folderWith({ ...signed('SHA256SUMS', line('a', 'a')), a: 'a', key: publisher.key });
    assert.equal(cli(folder, ['verify', '--key', 'key', '--signature', 'SHA256SUMS.sig', 'a']).status, 0);
    writeFiles(folder, signed('other/SHA256SUMS', 'other'));
    assert.equal(cli(folder, ['verify', '--key', 'key', '--signature', 'other/SHA256SUMS.sig', 'a']).status, 1);
  });
});
