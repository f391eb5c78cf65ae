import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { isSameState } from '../../../../src/engine/disk/stamp';
import { has } from '../../../support/abilities';
import { cli } from '../../../support/command-line';
import { folderWith, md5, sha256 } from '../../../support/files';
import { backend, engine } from '../../../support/product';

describe('a folder that is hashed as it is walked', () => {
  it('comes in the order of a listing, over many parts, with what was skipped after it', async () => {
    const names = Array.from(
      { length: 3000 },
      (_, at) => `${['a', 'a.b', 'a-b/c', 'a0', 'é', '😀', 'ｚ'][at % 7]}/${at}`,
    );
    const folder = folderWith(Object.fromEntries([...names, 'a!', 'a~'].map((name) => [`top/${name}`, name])));
    const links = has('symbolic links')
      ? [
          ['top/0-loop', '..', 'folderLink'],
          ['top/a/dangling', 'nowhere', 'notFound'],
        ]
      : [];
    for (const [name, target] of links) symlinkSync(target, path.join(folder, name));
    const { files } = JSON.parse((await cli(folder, ['hash', '--format', 'json', 'top/', 'top/a!', 'none'])).stdout);
    const listed = (await engine.listFiles(path.join(folder, 'top'))).files.map((file) =>
      file.path.slice(folder.length + 5).replaceAll(path.sep, '/'),
    );
    assert.equal(listed.length, 3002);
    assert.deepEqual(
      files.map(({ path, digests, error }) => [path, digests?.sha256 ?? error.code]),
      [
        ...listed.map((name) => [`top/${name}`, sha256(name)]),
        ...links.map(([name, , code]) => [name, code]),
        ['top/a!', sha256('a!')],
        ['none', 'notFound'],
      ],
    );
  });
});

describe('checking in columns', () => {
  it('marks each line, and refuses a table that has not the columns', async () => {
    const folder = folderWith({ a: 'abc', b: 'abc', 'sub/c': '' });
    const check = (tables, options) => engine.checkFiles({ folder, tables, algorithm: 'md5' }, options);
    const lines = [
      `${md5('abc').toUpperCase()} a`,
      `${md5('x')} b`,
      `${md5('')} gone/c`,
      `${md5('')} gone/d`,
      `${md5('')} sub`,
    ];
    const tables = [
      { text: lines.join('\n'), count: 5, digest: [0, 32], name: [33, undefined] },
      { text: `sub/c=${md5('')}\n${folder}/a=${md5('')}`, count: 2, digest: [-32, undefined], name: [0, -33] },
      { text: 'a', count: 1, digest: [0, 0], name: [0, undefined] },
    ];
    const { marks, others, sizes, stamps } = await check(tables, { withStamps: true });
    assert.deepEqual(sizes, [3, 0]);
    const [a, c, sub, gone] = await engine.stampFiles(
      ['a', 'sub/c', 'sub', 'gone'].map((name) => path.join(folder, name)),
    );
    assert.deepEqual([stamps, sub, gone], [[a, c], '', '']);
    assert.ok(isSameState(a, (await backend.disk.stat(path.join(folder, 'a'))).stamp));
    assert.deepEqual([marks, [...others.keys()]], ['=!??!=!!', [1, 4, 6, 7]]);
    assert.deepEqual([others.get(1).digests.md5, others.get(4).error.code], [md5('abc'), 'isDirectory']);
    await assert.rejects(check([{ ...tables[1], text: 'a' }]), /does not have the table's columns/);
  });
});
