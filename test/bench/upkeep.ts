// Creating a list against hashing the same folder, and adding ten files to a list of 100,000.
import { execaSync } from 'execa';
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CLI } from '../support/command-line';
import { folderWith, noise, writeFiles } from '../support/files';
import { tool } from '../support/programs';
import { header, ms, race, row, versus } from './measure';

export async function upkeep() {
  const filler = noise(30_000);
  const names = Array.from({ length: 100_000 }, (_, index) => `${index % 300}/file-${index}.dat`);
  const folder = folderWith(
    Object.fromEntries(names.map((name, index) => [name, filler.subarray(index % 97, 300 + ((index * 7919) % 9000))])),
  );
  const list = path.join(folder, 'SHA256SUMS');
  const printed = path.join(folderWith(), 'output');
  const running = (command: string) => () =>
    execaSync('sh', ['-c', `'${process.execPath}' '${CLI}' ${command} > '${printed}'`], { cwd: folder });

  header('work', 'ours', 'against', 'ratio', 'target');
  running('create .')();
  versus(
    '`create` of 100,000 files of up to 9 KB',
    ['`hash`'],
    await race([running('create --force .'), running('hash .')]),
    0.95,
  );
  const before = readFileSync(list);
  writeFiles(
    folder,
    Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`${index}/new`, noise(100_000, index)])),
  );
  const [time] = await race([running('update --new-only SHA256SUMS')], undefined, () => writeFileSync(list, before));
  row('`update --new-only` with ten new ones', ms(time), '', '', `1,000 ms${time < 1000 ? '' : ', missed'}`);
  assert.equal(tool(folder, 'sha256sum', '-c', 'SHA256SUMS').match(/: OK$/gm).length, 100_010);
}
