// Layouts that once went wrong, each with its command and its right verdict in test/discovery/CASES.tsv.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../../support/command-line';
import { folderWith } from '../../support/files';
import { inProject } from '../../support/product';

const cases = readFileSync(inProject('test/discovery/CASES.tsv'), 'utf8').trim().split('\n').slice(1);
const verdictOf = async (folder: string, command: string) =>
  JSON.parse((await cli(folder, [...command.split(' '), '--json'])).stdout).verdict;

/** Nothing says that the value is a hash of the file's bytes, so a difference cannot be called damage. */
const UNSURE = ['json-id-is-digest'];

describe('a layout that once went wrong', () => {
  for (const [name, command, verdicts, kind] of cases.map((row) => row.split('\t'))) {
    it(`${name}: ${kind}`, async () => {
      const folder = folderWith();
      cpSync(inProject('test/discovery', name), folder, { recursive: true });
      const verdict = await verdictOf(folder, command);
      assert.ok(verdicts.split('|').includes(verdict), verdict);

      for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((own) =>
        path.join(folder, own),
      ))
        if (/\.(?:bin|deb|pc)$/.test(file)) writeFileSync(file, Buffer.alloc(statSync(file).size, 'x'));
      assert.equal(await verdictOf(folder, command), UNSURE.includes(name) ? 'incomplete' : 'failed');
    });
  }
});
