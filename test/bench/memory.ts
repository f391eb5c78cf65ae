// The peak memory of `check`, in each kind of format.
import { execaSync } from 'execa';
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CLI } from '../support/command-line';
import { tool } from '../support/programs';
import { listedFolder } from './data';
import { header, row } from './measure';

const PRINT_PEAK =
  'data:text/javascript,import fs from "node:fs";process.on("exit",()=>console.error(fs.readFileSync("/proc/self/status","utf8")))';

/** Runs the command line. `peak` is the most memory that its Node process had, in bytes. */
export function withPeakMemory(cwd: string, args: string[]) {
  const { stderr } = execaSync(process.execPath, ['--import', PRINT_PEAK, CLI, ...args], {
    cwd,
    reject: false,
    stdout: 'ignore',
  });
  return { stderr, peak: Number(/VmHWM:\s*(\d+)/.exec(stderr)[1]) * 1024 };
}

export function memory() {
  const folder = listedFolder(100_000);
  const write = (name: string, command: string) => tool(folder, 'sh', '-c', `${command} > ${name}`);
  write('tagged.txt', 'rhash -r --bsd --md5 --sha1 --sha256 data');
  write('columns.txt', 'rhash -r --md5 --sha1 --sha256 data');
  write('hashdeep.txt', 'hashdeep -rl -c md5,sha1,sha256 data');
  write('list.csv', String.raw`(echo name,size,sha256; rhash -r -p '%p,%s,%{sha-256}\n' data)`);
  write('text.txt', String.raw`rhash -r -p '%p: %{sha-256}\n' data`);
  write('records', String.raw`rhash -r -p '{"path": "%p", "size": %s, "sha256": "%{sha-256}"},\n' data`);
  const files = JSON.parse(`[${readFileSync(path.join(folder, 'records'), 'utf8').slice(0, -2)}]`);
  writeFileSync(path.join(folder, 'manifest.json'), JSON.stringify({ files }, undefined, 2));

  header('check 100,000 files', 'peak memory', 'target');
  for (const [work, name, target] of [
    ['GNU', 'SHA256SUMS', 200],
    ['BSD, three algorithms for each file', 'tagged.txt', 200],
    ['RHash, the same', 'columns.txt', 200],
    ['hashdeep, the same', 'hashdeep.txt', 200],
    ['CSV with sizes', 'list.csv', 200],
    ['free-form text (`NAME: HASH`)', 'text.txt', 200],
    ['a JSON manifest with sizes', 'manifest.json', 400],
  ]) {
    const { stderr, peak } = withPeakMemory(folder, ['check', name]);
    assert.match(stderr, /OK: 100,000 of 100,000/);
    row(work, `${Math.round(peak / 1e6)} MB`, `${target} MB${peak / 1e6 > target ? ', missed' : ''}`);
  }
}
