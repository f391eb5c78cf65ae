import assert from 'node:assert/strict';
import { cli } from '../../support/command-line';
import { folderWith, line } from '../../support/files';

describe('an --exclude that matches nothing', () => {
  const USED = ['*.{tmp,log}', '/top', 'cache/'];
  const UNUSED = ['*.bak', '/deep', 'a/'];
  const FILES = { 'd/a': 'a', 'd/x.tmp': '', 'd/top': '', 'd/cache/deep': '', 'd/SHA256SUMS': line('a', 'a') };

  for (const command of [
    'hash d',
    'hash --json d',
    'check d',
    'check --audit d/SHA256SUMS',
    'create -o - d',
    'create --per-file d',
    'update d/SHA256SUMS',
    'compare d d',
    'duplicates d',
    'hash-folder d',
  ])
    it(`is reported by ${command}`, async () => {
      const flags = [...USED, ...UNUSED].flatMap((glob) => ['--exclude', glob]);
      const { status, stderr } = await cli(folderWith(FILES), [...command.split(' '), ...flags]);
      const reported = Array.from(stderr.matchAll(/--exclude '(.*)' did not exclude any file/g), ([, glob]) => glob);
      assert.deepEqual([status, reported], [0, UNUSED], stderr);
    });
});
