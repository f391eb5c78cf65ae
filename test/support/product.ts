import { execaSync, type SyncOptions } from 'execa';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { loadChecksumBytes, loadChecksumFile } from '../../src/checksums/load';
import { toPublic } from '../../src/checksums/verifying/public-report';
import { verifyChecksums, type VerifyOptions } from '../../src/checksums/verifying/verify';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import { overriding, type Backend } from '../../src/engine/engine';
import type { FileResult } from '../../src/engine/results';
import { bundledSidecar } from '../../src/engine/sidecar/process';
import { SidecarEngine } from '../../src/engine/sidecar/sidecar-engine';
import { locateOpenPgp } from '../../src/signatures/schemes/openpgp/library';
import { skip } from './abilities';
import { folderWith, type Files } from './files';
import { HANG_LIMIT } from './programs';

const EMPTY = folderWith();

export const inProject = (...parts: string[]) => path.join(projectRoot, ...parts);
/** The suite for Windows has a build of its own. */
export const inDist = (...parts: string[]) => path.join(process.env.HASHWRIGHT_DIST ?? inProject('dist'), ...parts);
export const SIDECAR = bundledSidecar(inDist());
export const CLI = inDist('cli.js');
export const engine = new SidecarEngine({ binary: SIDECAR });
export const backend: Backend = { engine, disk: nodeDisk };
locateOpenPgp(() => ({ disk: nodeDisk, path: inDist() }));

/** The npm package, as a program gets it. */
export const api = () => createRequire(import.meta.url)(inDist('api.js'));

export function cli(cwd: string, args: string[], options: SyncOptions = {}) {
  return outcomeOf(process.execPath, [CLI, ...args], { cwd, ...options });
}

export function outcomeOf(program: string, args: string[], options: SyncOptions) {
  const result = execaSync(program, args, {
    encoding: 'buffer',
    maxBuffer: 1 << 30,
    reject: false,
    stripFinalNewline: false,
    ...HANG_LIMIT,
    ...options,
  });
  if (result.exitCode === undefined) throw result;
  const [stdout, stderr] = [result.stdout, result.stderr].map((bytes) => Buffer.from((bytes as Uint8Array) ?? ''));
  return { status: result.exitCode, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
}

export async function verify(folder: string, name: string, options: Partial<VerifyOptions> = {}, using = backend) {
  const file = path.join(folder, name);
  const where = { folder: path.dirname(file), path: file, ...options };
  return verifyChecksums(using, await loadChecksumFile(using.disk, where), where);
}

/** Reads a list that is not on the disk as if it were `name` in `folder`. */
export function read(content: string | Uint8Array, name: string, folder = EMPTY) {
  return loadChecksumBytes(nodeDisk, [Buffer.from(content)], { folder, path: path.join(folder, name) });
}

export function vectors() {
  const rows = readFileSync(inProject('test/vectors/pattern.tsv'), 'utf8').trim().split('\n').slice(1);
  return rows.map((row) => row.split('\t')).map(([id, length, digest]) => ({ id, length: Number(length), digest }));
}

/** A folder of other people's samples and vectors. Without it, the tests that read it are skipped. */
export function conformanceFile(test: Mocha.Context, name: string) {
  if (!process.env.HASHWRIGHT_CONFORMANCE) skip(test, 'needs HASHWRIGHT_CONFORMANCE');
  return path.join(process.env.HASHWRIGHT_CONFORMANCE, name);
}

/** Decay changes no timestamp, which only a disk itself can bring about. */
export function withFrozenStamps(stamp: string, isSettled = true): Backend {
  const frozen = (result: FileResult) => ({ ...result, stamp });
  return {
    disk: { ...nodeDisk, stat: async () => ({ kind: 'file', size: parseInt(stamp), stamp, isSettled }) },
    engine: overriding(engine, {
      hashFiles: (paths, algorithms, options) =>
        engine.hashFiles(paths, algorithms, {
          ...options,
          onFile: (index, result) => options.onFile(index, frozen(result)),
        }),
    }),
  };
}

export const verdictOn = (folder: string, ...args: string[]) =>
  JSON.parse(cli(folder, ['verify', '--json', ...args]).stdout);

export const check = async (list: string | Buffer, files: Files = {}, name = 'list', options = {}) =>
  toPublic(await verify(folderWith({ 'a.txt': 'abc', 'b.txt': 'b', ...files, [name]: list }), name, options));
