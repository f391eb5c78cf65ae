// Small lists that once went wrong, each with its right verdict in test/cases/CASES.tsv.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { cli } from '../support/command-line';
import { inProject } from '../support/product';

const cases = readFileSync(inProject('test/cases/CASES.tsv'), 'utf8').trim().split('\n').slice(1);

describe('a list that once went wrong', () => {
  for (const [name, list, verdicts, says, why] of cases.map((row) => row.split('\t'))) {
    it(`${name}: ${why}`, async () => {
      const folder = inProject('test/cases', name);
      const { status, stdout } = await cli(folder, ['check', '--json', list]);
      const { verdict, entries } = JSON.parse(stdout);
      assert.ok(verdicts.split('|').includes(verdict), stdout);
      assert.equal(status, verdict === 'ok' ? 0 : 1);
      if (verdict !== 'ok') assert.ok(stdout.includes(says), stdout);
      const missing = entries.filter(({ status }) => status === 'missing').map(({ name }) => name);
      assert.deepEqual(
        missing,
        { 'case-twin-stands-in': ['Logo.png'], 'parent-folder-stands-in': ['alpha.bin'] }[name] ?? [],
      );
      // Beside the list, each folder has only the files that it names.
      const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((file) => file.isFile());
      if (verdict === 'ok') assert.equal(new Set(entries.map(({ name }) => name)).size, files.length - 1, stdout);
    });
  }
});
