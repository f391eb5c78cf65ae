import { execa } from 'execa';
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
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

    writeFileSync(cache, readFileSync(cache).subarray(0, 5000));
    assert.equal(await check(), 'a: OK');
    assert.ok(statSync(cache).size > 5000);

    // V8 itself would accept the cache for any source of the same length.
    const bundle = path.join(dist, 'cli-check.js');
    writeFileSync(bundle, readFileSync(bundle, 'utf8').replaceAll('ok:"OK"', 'ok:"ok"'));
    assert.equal(await check(), 'a: ok');
  });
});
