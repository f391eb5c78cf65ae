import assert from 'node:assert/strict';
import { summarize } from '../../../src/present/summary';
import { requires } from '../../support/abilities';
import { mapInTurn } from '../../support/command-line';
import { folderWith, line, sha256 } from '../../support/files';
import { assertRun, withLinks } from '../../support/running';
import { checkSigned, needsSigningTools, sshPublisher } from '../../support/signers';
import { audit } from '../../support/updating';

describe('an audit', () => {
  it('lists changed, missing, moved and unlisted files', async () => {
    const list = ['same', 'changed', 'gone', 'old'].map((name) => `${sha256(name)}  ${name}\n`).join('');
    const found = await audit(folderWith({ same: 'same', changed: '?', 'sub/new': 'old', extra: '', list }), 'list');
    assert.deepEqual(
      found.moves.map(({ rows, to }) => [rows[0].name, to.name]),
      [['old', 'sub/new']],
    );
    assert.equal(summarize(found.evidence.report), '1 file matches; 1 does not match; 1 missing; 1 moved; 1 unlisted');
  });

  it('is not passed with a file unlisted, and in a bag looks at the payload only', async () => {
    const bag = { 'data/a': 'a', 'bagit.txt': '', 'manifest-sha256.txt': `${sha256('a')}  data/a\n` };
    assert.equal((await audit(folderWith(bag), 'manifest-sha256.txt')).verdict, 'ok');
    assert.equal((await audit(folderWith({ ...bag, 'data/b': '' }), 'manifest-sha256.txt')).verdict, 'incomplete');
  });

  it('does not let a link that is named like a signature hide a file, nor does create', async function () {
    requires(this, 'symbolic links');
    const files = { a: 'a', 'evil.so': 'evil', SHA256SUMS: line('a', 'a') };
    const folder = withLinks(folderWith(files), { 'SHA256SUMS.bundle': 'evil.so' });
    await assertRun(folder, ['check', '--audit', 'SHA256SUMS'], 1, /evil\.so: UNLISTED/);
    await assertRun(folder, ['create', '--force', '.'], 0, /2 files listed/);
  });

  it('of a signed list lets no unsigned file hide a planted one, or itself', async function () {
    needsSigningTools(this);
    const { key, sign } = sshPublisher();
    const exit = async (SHA256SUMS: string, more: object) =>
      (
        await checkSigned(
          { a: 'a', SHA256SUMS, 'SHA256SUMS.sig': sign(SHA256SUMS, 'x'), ...more },
          ['--audit', 'SHA256SUMS'],
          key,
        )
      ).exit;
    const list = line('a', 'a');
    const hiding = { 'd/.hashwrightignore': '*', 'd/evil.so': '' };
    assert.deepEqual(
      await mapInTurn([{}, hiding, { '.hashwright-resume-x.py': '' }], (more) => exit(list, more)),
      [0, 1, 1],
    );
    assert.equal(await exit(list + line('*', 'd/.hashwrightignore'), hiding), 0);
  });
});
