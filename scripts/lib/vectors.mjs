// Holds a finished sidecar to the vectors.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fail, projectRoot } from './project.mjs';
import { execa } from './run.mjs';
import { requirePackages } from './system.mjs';
import { hostTarget } from './targets.mjs';
import { wineEnvironment } from './wine.mjs';

const LONGEST_VECTOR = 9_728_001;

/** @typedef {{ command: string[], env?: Record<string, string> }} Runner */

/**
 * What this machine needs to run a target's programs. Nothing if it cannot.
 * @param {string} target
 * @returns {Runner | undefined}
 */
export function runnerFor(target) {
  if (target.replace('alpine', 'linux') === hostTarget.replace('alpine', 'linux')) return { command: [] };
  if (hostTarget === 'darwin-arm64' && target === 'darwin-x64') return { command: ['arch', '-x86_64'] };
  if (hostTarget !== 'linux-x64') return undefined;
  if (target === 'win32-x64') return { command: ['wine'], env: wineEnvironment() };
  if (!/^(?:linux|alpine)-arm/.test(target)) return undefined;
  requirePackages(['qemu-user', 'libc6-arm64-cross', 'libc6-armhf-cross']);
  const [cpu, libraries] = target.endsWith('hf') ? ['arm', 'arm-linux-gnueabihf'] : ['aarch64', 'aarch64-linux-gnu'];
  return { command: [`qemu-${cpu}`, '-L', `/usr/${libraries}`] };
}

/**
 * @param {string} binary
 * @param {Runner} runner
 * @returns {Promise<number>} How many there are. It rejects unless all match.
 */
export async function checkVectors(binary, { command, env }) {
  const { createMessageConnection, StreamMessageReader, StreamMessageWriter } = await import('vscode-jsonrpc/node');
  const [program, ...args] = [...command, binary];
  const child = execa(program, args, { env: { ...env }, stderr: 'inherit', buffer: false, reject: false });
  void child.then(({ failed, shortMessage }) => failed && fail(`The sidecar died. ${shortMessage ?? ''}`));
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.listen();
  await connection.sendRequest('initialize', {});

  const rows = readFileSync(path.join(projectRoot, 'test/vectors/pattern.tsv'), 'utf8')
    .split(/\r?\n/)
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
  await child;
  return rows.length;
}
