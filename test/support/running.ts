// Short ways to run the command line and assert on what it says.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { cli } from './command-line';
import { line } from './files';

/** Runs a command, and asserts its exit status and that its output matches each pattern. */
export async function assertRun(folder: string, args: string[], status: number, ...patterns: RegExp[]) {
  const result = await cli(folder, args);
  const output = result.stdout + result.stderr;
  assert.equal(result.status, status, output);
  for (const pattern of patterns) assert.match(output, pattern);
  return output;
}

/** `links` maps each link's name to its target. */
export function withLinks(folder: string, links: Record<string, string>) {
  for (const [name, target] of Object.entries(links)) symlinkSync(target, path.join(folder, name));
  return folder;
}

/** The files of a bag in the folder `name`, whose payload is `data/a`. */
export function bagIn(name: string, content = 'good') {
  return {
    [`${name}/bagit.txt`]: 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
    [`${name}/manifest-sha256.txt`]: line('good', 'data/a'),
    [`${name}/data/a`]: content,
  };
}
