import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { outline, textOf, update } from '../../../../support/embedded';
import { folderWith, sha256, writeFiles } from '../../../../support/files';
import { accepts, needs, tool } from '../../../../support/programs';

describe("Python's RECORD", () => {
  const RECORD = 'orbit-1.0.dist-info/RECORD';

  it('passes, fails and is fixed as wheel has it', async function () {
    needs(this, 'wheel', 'python3');
    const source = folderWith({
      'orbit/__init__.py': 'one\n',
      'orbit/a, b.txt': 'data',
      'orbit-1.0.dist-info/METADATA': 'Metadata-Version: 2.1\nName: orbit\nVersion: 1.0\n',
      'orbit-1.0.dist-info/WHEEL': 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    });
    const wheels = folderWith();
    const name = 'orbit-1.0-py3-none-any.whl';
    tool(wheels, 'wheel', 'pack', source);
    tool(wheels, 'wheel', 'unpack', name);
    const folder = path.join(wheels, 'orbit-1.0');
    const both = async () => {
      const zipped = path.join(folderWith(), name);
      tool(
        folder,
        'python3',
        '-c',
        'import sys, zipfile; zipfile.main(sys.argv[1:])',
        '-c',
        zipped,
        ...readdirSync(folder),
      );
      return [(await outline(folder, RECORD))[0], accepts(folderWith(), 'wheel', 'unpack', zipped)];
    };
    assert.deepEqual(await both(), ['ok', true]);
    writeFiles(folder, { 'orbit/__init__.py': 'more than one\n', 'orbit/a, b.txt': 'other data' });
    assert.deepEqual(await both(), ['failed', false]);
    await update(folder, RECORD);
    assert.deepEqual(await both(), ['ok', true]);
  });

  it('reaches above its folder, lets files go without a digest, and takes hex as Debian writes it', async () => {
    const record = (digest: string) => `../bin/tool,sha256=${digest},1\r\nx.pyc,,\r\n${RECORD},,\r\n`;
    const folder = folderWith({ 'bin/tool': 'a', [`lib/${RECORD}`]: record(sha256('a')) });
    assert.deepEqual(await outline(folder, `lib/${RECORD}`), ['ok', '../bin/tool ok']);
    writeFiles(folder, { 'bin/tool': 'b' });
    assert.deepEqual(await outline(folder, `lib/${RECORD}`), ['failed', '../bin/tool mismatch']);
    await update(folder, `lib/${RECORD}`, { acceptOlder: true });
    assert.equal(textOf(folder, `lib/${RECORD}`), record(sha256('b')));
  });
});
