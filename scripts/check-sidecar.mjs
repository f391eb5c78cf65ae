// node scripts/check-sidecar.mjs BINARY: holds a built sidecar to the vectors, under HASHWRIGHT_EMULATOR if that is set.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import { fail, projectRoot } from './lib/run.mjs';

const LONGEST_VECTOR = 9_728_001;

const [program, ...args] = [...(process.env['HASHWRIGHT_EMULATOR']?.match(/\S+/g) ?? []), ...process.argv.slice(2)];
const child = spawn(program ?? fail('Name the binary.'), args, { stdio: ['pipe', 'pipe', 'inherit'] });
child.on('exit', (code) => code === 0 || fail('The sidecar died.'));
const connection = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
connection.listen();
await connection.sendRequest('initialize', {});

const rows = readFileSync(path.join(projectRoot, 'test/vectors/pattern.tsv'), 'utf8')
  .split('\n')
  .map((row) => row.split('\t'))
  .filter(([, length]) => Number(length) <= LONGEST_VECTOR);
const folder = mkdtempSync(path.join(tmpdir(), 'hashwright-'));
try {
  for (const size of new Set(rows.map(([, length]) => Number(length)))) {
    const file = path.join(folder, String(size));
    writeFileSync(
      file,
      Buffer.alloc(
        size,
        Uint8Array.from({ length: 251 }, (_, index) => index),
      ),
    );
    const digests = Object.fromEntries(
      rows.filter(([, length]) => Number(length) === size).map(([id = '', , digest]) => [id, digest]),
    );
    assert.deepEqual(
      await connection.sendRequest('hashwright/hashFiles', { paths: [file], algorithms: Object.keys(digests) }),
      { files: [{ path: file, size, digests }] },
    );
  }
} finally {
  rmSync(folder, { recursive: true });
  child.stdin.end();
}
console.log(`${rows.length} vectors match.`);
