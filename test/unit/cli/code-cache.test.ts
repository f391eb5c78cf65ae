import { execa } from 'execa';
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { loadBundle } from '../../../src/cli/code-cache';
import { folderWith, line } from '../../support/files';
import { inDist } from '../../support/product';

describe("the command line's code cache", () => {
  it('is used again, but never for a changed program or after it was cut short', async () => {
    const dist = folderWith();
    for (const name of ['cli.js', 'cli-check.js', 'bin'])
      cpSync(inDist(name), path.join(dist, name), { recursive: true });
    const cwd = folderWith({ a: 'a', list: line('a', 'a') });
    const check = async () =>
      (await execa(process.execPath, [path.join(dist, 'cli.js'), 'check', 'list'], { cwd })).stdout;
    assert.equal(await check(), 'a: OK');
    const cache = path.join(
      dist,
      readdirSync(dist).find((name) => name.endsWith('.cache')),
    );
    const written = statSync(cache).mtimeMs;
    assert.deepEqual([await check(), statSync(cache).mtimeMs], ['a: OK', written]);

    for (const length of [statSync(cache).size - 50_000, 5000]) {
      truncateSync(cache, length);
      assert.equal(await check(), 'a: OK');
      assert.ok(statSync(cache).size > length);
    }

    // V8 itself would accept the cache for any source of the same length.
    const bundle = path.join(dist, 'cli-check.js');
    writeFileSync(bundle, readFileSync(bundle, 'utf8').replaceAll('ok:"OK"', 'ok:"ok"'));
    assert.equal(await check(), 'a: ok');
  });

  // On exFAT, these writes leave the file's size and times as they were.
  it('is not used for a program that was replaced straight away', () => {
    const bundle = path.join(folderWith(), 'bundle.js');
    for (const word of ['one', 'two', 'six']) {
      writeFileSync(bundle, `module.exports = '${word}';`);
      const { exports, saveCache } = loadBundle(bundle);
      saveCache();
      assert.equal(exports, word);
    }
  });
});
