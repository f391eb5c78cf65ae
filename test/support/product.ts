// The built product, and the samples that tests hold it to.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import type { Backend } from '../../src/engine/engine';
import { overriding } from '../../src/engine/overriding';
import type { HashResult } from '../../src/engine/results';
import { bundledSidecar } from '../../src/engine/sidecar/process';
import { SidecarEngine } from '../../src/engine/sidecar/sidecar-engine';
import { locateLibraries } from '../../src/signatures/libraries';
import { skip } from './abilities';

export const inProject = (...parts: string[]) => path.join(projectRoot, ...parts);
/** The suite for Windows has a build of its own. */
export const inDist = (...parts: string[]) => path.join(process.env.HASHWRIGHT_DIST ?? inProject('dist'), ...parts);
export const SIDECAR = bundledSidecar(inDist());
export const engine = new SidecarEngine({ binary: SIDECAR });
export const backend: Backend = { engine, disk: nodeDisk };
locateLibraries(() => ({ disk: nodeDisk, path: inDist() }));

/** The npm package, as a program gets it. */
export const api = () => createRequire(import.meta.url)(inDist('api.js'));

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
  const frozen = (result: HashResult) => ({ ...result, stamp });
  return {
    disk: { ...nodeDisk, stat: async () => ({ kind: 'file', size: parseInt(stamp), stamp, isSettled }) },
    engine: overriding(engine, {
      async hashFiles(paths, algorithms, options) {
        const onFile = (index: number, result: HashResult) => options.onFile(index, frozen(result));
        return (await engine.hashFiles(paths, algorithms, { ...options, onFile })).map(frozen);
      },
      stampFiles: async (paths) => paths.map(() => stamp),
    }),
  };
}
