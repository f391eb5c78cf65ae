// One folder and one editor, which all the flows share because an editor is slow to start.
import assert from 'node:assert/strict';
import { readFileSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { eventually, folderWith, line, md5, noise } from './files';
import { inProject } from './product';
import { openWorkbench, shows, useWorkbench, type Workbench } from './workbench';

export const HOSTILE = ['<img src=x onerror=alert(1)>', '[x](command:workbench.action.quit)', '$(check)', '=1+1'];
export const PICTURE = readFileSync(inProject('media/icon.png'));
export const IMAGE = noise(1 << 20);

export const folder = folderWith({
  'a.txt': 'abc',
  'b.txt': 'b',
  'edit.txt': 'one',
  'logo.png': PICTURE,
  'endless.bin': '',
  'large.bin': '',
  'words.txt': 'abc\nabc\n',
  'disk.img': IMAGE,
  'copy.img': IMAGE,
  SHA256SUMS: line('abc', 'a.txt') + line('not b', 'b.txt') + line('', 'gone.txt'),
  'few/1': '1',
  'few/deep/2': '2',
  'other/1': 'changed',
  'other/two': '2',
  ...Object.fromEntries(
    Array.from({ length: 3000 }, (_, index) => [`many/f${String(index).padStart(4, '0')}`, 'x'.repeat(index % 2999)]),
  ),
  ...Object.fromEntries(HOSTILE.map((name) => [`odd/${name}`, 'abc'])),
  'odd/MD5SUMS': HOSTILE.map((name) => `${md5('x')}  ${name}\n`).join(''),
});
export const at = (name: string) => path.join(folder, name);
export const read = (name: string) => readFileSync(at(name), 'utf8');
truncateSync(at('endless.bin'), 2 ** 40);
truncateSync(at('large.bin'), 257 << 20);

export let code: Workbench;

export function useEverydayWorkbench() {
  useWorkbench(
    () => openWorkbench(folder, { vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE] }),
    (workbench) => (code = workbench),
  );
}

export const button = (name: string) => code.panel.getByRole('button', { name, exact: true });
export const rows = () => code.panel.locator('.scroller').getByRole('row');
export const clipboardIs = (text: string) => eventually(async () => assert.equal(await code.clipboard(), text));
export async function hashed(name: string) {
  await code.rightClick(name, 'Hash File');
  await shows(code.item(name), /BLAKE3\s+\w{64}/i);
  return code.item(name);
}
