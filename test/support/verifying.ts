// Checksum files, verified as the API verifies them.
import path from 'node:path';
import { createApi } from '../../src/api/api';
import { loadChecksumBytes } from '../../src/checksums/load';
import { requireAlgorithm } from '../../src/digests/catalogue';
import { toPublicFileResult } from '../../src/present/file';
import { DEFAULT_POLICY, requireRead, verify as verifyTarget } from '../../src/verify';
import { folderWith, type Files } from './files';
import { backend } from './product';

/** Takes the options as the API names them, and any other part of a policy. */
export function policyOf({
  ignoreMissing = false,
  ignoreRemote = false,
  algorithm,
  ...more
}: Record<string, never> = {}) {
  const stated = algorithm === undefined ? undefined : requireAlgorithm(algorithm);
  return { ...DEFAULT_POLICY, ignoresMissing: ignoreMissing, ignoresRemote: ignoreRemote, algorithm: stated, ...more };
}

/** The outcome for a checksum file, with the fields of its report at hand. */
export async function verify(folder: string, name: string, options = {}, using = backend, sink = {}) {
  const target = { kind: 'checksumFile', path: path.resolve(folder, name) } as const;
  const outcome = requireRead(await verifyTarget(using, target, policyOf(options), sink));
  const { report } = outcome.evidence;
  return { ...report, ...outcome, rows: [...report.rows], list: withArray(report.list) };
}

/** The list with an object for each of its entries. */
export function withArray(list) {
  return { ...list, entries: [...list.entries] };
}

/** The result for one file, by the checksum files beside it. */
export async function verifyFile(folder: string, name: string, options = {}, using = backend) {
  return toPublicFileResult(
    await verifyTarget(using, { kind: 'file', path: path.join(folder, name) }, policyOf(options)),
  );
}

/** Verifies `list` beside `a.txt`, which holds `abc`, and `b.txt`, which holds `b`. */
export function check(list: string | Buffer, files: Files = {}, name = 'list', options = {}) {
  const folder = folderWith({ 'a.txt': 'abc', 'b.txt': 'b', ...files, [name]: list });
  return createApi(backend).verifyChecksumFile(path.join(folder, name), options);
}

const EMPTY = folderWith();

/** Only parses a checksum file that is not on the disk, as if it were `name` in `folder`. */
export async function read(content: string | Uint8Array, name: string, folder = EMPTY) {
  return withArray(
    await loadChecksumBytes(backend.disk, [Buffer.from(content)], { folder, path: path.join(folder, name) }),
  );
}
