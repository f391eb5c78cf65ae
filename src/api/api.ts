import { hashArchive } from '../archives/hash';
import { UsageError } from '../common/errors';
import { readSeed, toHex } from '../digests/bytes';
import { ALGORITHMS, requireAlgorithm } from '../digests/catalogue';
import { knownDigestsOf, type KnownDigests } from '../digests/compare-pasted';
import { refuseToOverwrite, statIfPresent } from '../engine/disk/disk';
import type { Backend, Parameters } from '../engine/engine';
import { filterOf } from '../engine/filter';
import { hashBytes, hashOneFile } from '../engine/hashing';
import { byteProgress } from '../engine/progress';
import { compare } from '../folders/compare';
import { decode, encode, writeOutboard, writeSlice } from '../integrity/bao';
import { hashFolder } from '../integrity/collection';
import { locateDamage, verifyRange } from '../integrity/locate';
import { repair } from '../integrity/repair';
import { blake3Of, buildSequence, readSequence } from '../integrity/sequence';
import { createTree, findTreeAndRoot, readRoot, treeOutputs, type TreeAndRoot } from '../integrity/tree-files';
import { toPublicComparison } from '../present/comparison';
import { toPublicFileResult, toPublicHashResult, viewOfFile } from '../present/file';
import { toPublicFolder, type PublicFolderReport } from '../present/folder';
import { toPublicReport } from '../present/json';
import { signatureRequestFrom, type SignatureArguments } from '../signatures/arguments';
import { toPublicSignature } from '../signatures/public';
import { createForFolder } from '../update/create';
import { update } from '../update/update';
import {
  contentReaderFor,
  DEFAULT_POLICY,
  mayHaveEmbeddedSignature,
  requireRead,
  signaturePolicy,
  verify,
  type Policy,
} from '../verify';
import { createStreamHasher, createPassThroughStream, toBytes } from './streams';
import type { Hashwright, KeyOptions, TrustOptions, VerifyFolderOptions, Writing } from './types';

export function createApi(backend: Backend): Hashwright {
  const { engine, disk } = backend;
  const absolute = (path: string): string => disk.path.resolve(path);
  const optional = (path: string | undefined): string | undefined => (path === undefined ? undefined : absolute(path));
  const trustFor = (file: string, { tree, root }: TrustOptions): Promise<TreeAndRoot> =>
    findTreeAndRoot(backend, absolute(file), { tree: optional(tree), root });
  const writable = async (path: string, { overwrite }: Writing): Promise<string> => {
    if (!overwrite) await refuseToOverwrite(disk, [absolute(path)]);
    return absolute(path);
  };
  const policyFor = async (signatureOptions: SignatureArguments): Promise<Policy> => ({
    ...DEFAULT_POLICY,
    ...signaturePolicy(await signatureRequestFrom(disk, signatureOptions)),
  });
  const verifyAsFolder = async (
    kind: 'folder' | 'archive',
    path: string,
    options: VerifyFolderOptions,
  ): Promise<PublicFolderReport> => {
    const { algorithm, root, ignoreMissing = false, audit, signal, onProgress } = options;
    const scope = { filter: filterOf(options, disk.path), honourGitignore: false };
    const policy: Policy = {
      ...(await policyFor({ ...options, signature: undefined })),
      algorithm: algorithm === undefined ? undefined : requireAlgorithm(algorithm),
      root: optional(root),
      ignoresMissing: ignoreMissing,
      audit: audit ? { ...scope, purpose: 'report' } : undefined,
    };
    const target = { kind, path: absolute(path), ...scope };
    return toPublicFolder(disk.path, await verify(backend, target, policy, { signal, onProgress }));
  };
  const createHasher: Hashwright['createHasher'] = (algorithms, options = {}) =>
    createStreamHasher(
      engine.openStream(idsOf(algorithms), { parameters: parametersOf(options), length: options.length }),
      options.signal,
    );

  return {
    algorithms: () => ALGORITHMS.map(({ id, label, length, strength }) => ({ id, label, length, strength })),
    async hashFiles(paths, algorithms, options = {}) {
      const { signal, range, onProgress } = options;
      const sizes = onProgress
        ? await Promise.all(paths.map(async (path) => (await statIfPresent(disk, absolute(path))) ?? { size: 0 }))
        : [];
      return engine.hashFiles(paths.map(absolute), idsOf(algorithms), {
        signal,
        range,
        parameters: parametersOf(options),
        ...byteProgress(sizes, onProgress),
      });
    },
    async hashBytes(input, algorithms, options = {}) {
      const bytes = toBytes(input);
      const onProgress = (bytesDone: number): void => options.onProgress?.(bytesDone / bytes.length);
      return hashBytes(engine, bytes, idsOf(algorithms), {
        signal: options.signal,
        parameters: parametersOf(options),
        onProgress,
      });
    },
    createHasher,
    createHashStream: (algorithms, options) => createPassThroughStream(createHasher(algorithms, options)),
    pbkdf2: async ({ algorithm, password, salt, iterations, length }, options) =>
      engine.pbkdf2(
        { algorithm: requireAlgorithm(algorithm).id, password: hexOf(password), salt: hexOf(salt), iterations, length },
        options,
      ),
    async verifyChecksumFile(file, options = {}) {
      const { algorithm, root, base, ignoreMissing = false, ignoreRemote = false, signal, onProgress } = options;
      const policy = {
        ...(await policyFor(options)),
        algorithm: algorithm === undefined ? undefined : requireAlgorithm(algorithm),
        root: optional(root),
        base: optional(base),
        ignoresMissing: ignoreMissing,
        ignoresRemote: ignoreRemote,
      };
      return toPublicReport(
        requireRead(
          await verify(backend, { kind: 'checksumFile', path: absolute(file) }, policy, { signal, onProgress }),
        ),
      );
    },
    async verifySignature(file, { signal, onProgress, ...signatureOptions } = {}) {
      const policy = await policyFor(signatureOptions);
      const path = absolute(file);
      const target = { kind: 'signature', path, isChecksumFile: await mayHaveEmbeddedSignature(disk, path) } as const;
      return toPublicSignature(viewOfFile(await verify(backend, target, policy, { signal, onProgress })).signature);
    },
    verifyFolder: (folder, options = {}) => verifyAsFolder('folder', folder, options),
    verifyArchive: (archive, options = {}) => verifyAsFolder('archive', archive, options),
    hashArchive: async (archive, algorithms, options = {}) =>
      hashArchive(backend, absolute(archive), idsOf(algorithms), {
        ...options,
        parameters: parametersOf(options),
        filter: filterOf(options, disk.path),
      }),
    compare: async (left, right, options = {}) =>
      toPublicComparison(
        await compare(backend, absolute(left), absolute(right), { ...options, filter: filterOf(options, disk.path) }),
      ),
    async verifyFile(file, hash, { signal, onProgress, against, root, ...signatureOptions } = {}) {
      const policy = { ...(await policyFor(signatureOptions)), root: optional(root) };
      const path = absolute(file);
      const target = { kind: 'file', path, against: optional(against) } as const;
      if (hash === undefined) return toPublicFileResult(await verify(backend, target, policy, { signal, onProgress }));
      if (against !== undefined) throw new UsageError('Specify either a hash or a checksum file, not both.');
      if (policy.requiresSignature) throw new UsageError('A signature cannot be required when a hash is specified.');
      const read = async (ids: readonly string[]): Promise<KnownDigests> =>
        knownDigestsOf(
          ids,
          await hashOneFile(engine, path, ids, { signal, onProgress: (_, done, size) => onProgress?.(done / size) }),
        );
      const size = (await statIfPresent(disk, path))?.size;
      const ofHash = { kind: 'givenHash', hash, size, read, readContent: contentReaderFor(engine, path) } as const;
      return toPublicHashResult(await verify(backend, ofHash, policy, { signal, onProgress }));
    },
    createChecksumFile: (folder, { algorithm, ...options } = {}) =>
      createForFolder(backend, absolute(folder), {
        ...options,
        algorithms: typeof algorithm === 'string' ? [algorithm] : algorithm,
        output: optional(options.output),
      }),
    async updateChecksumFile(file, { algorithm, root, base, ...options } = {}) {
      const stated = algorithm === undefined ? undefined : requireAlgorithm(algorithm);
      return update(backend, absolute(file), {
        ...options,
        algorithm: stated,
        root: optional(root),
        base: optional(base),
      });
    },
    hashFolder: async (folder, options = {}) =>
      hashFolder(backend, absolute(folder), { ...options, filter: filterOf(options, disk.path) }),
    tree: {
      async create(file, options = {}) {
        const { format = 'obao4' } = options;
        for (const path of Object.values(treeOutputs(file, format))) await writable(path, options);
        return createTree(backend, absolute(file), format, options);
      },
      locate: async (file, options = {}) =>
        locateDamage(backend, absolute(file), await trustFor(file, options), options),
      verifyRange: async (file, range, options = {}) =>
        verifyRange(backend, absolute(file), await trustFor(file, options), range, options),
      repair: async (file, copies, output, options = {}) =>
        repair(
          backend,
          [file, ...copies].map(absolute),
          await trustFor(file, options),
          await writable(output, options),
          options,
        ),
    },
    bao: {
      encode: async (file, output, options = {}) =>
        encode(backend, absolute(file), await writable(output, options), options),
      outboard: async (file, output, options = {}) =>
        writeOutboard(backend, absolute(file), await writable(output, options), options),
      slice: async (input, output, range, options = {}) =>
        writeSlice(
          backend,
          {
            input: absolute(input),
            outboard: optional(options.outboard),
            output: await writable(output, options),
            range,
          },
          options,
        ),
      decode: (encoding, root, range) => decode(engine, encoding, readRoot(root), range),
    },
    sequence: {
      build: (hashes, layout = 'iroh') => buildSequence(hashes.map(readRoot), layout),
      read: readSequence,
      hash: async (hashes, layout = 'iroh') => blake3Of(engine, buildSequence(hashes.map(readRoot), layout)),
    },
  };
}

function idsOf(algorithms: readonly string[]): string[] {
  return algorithms.map((name) => requireAlgorithm(name).id);
}

function hexOf(input: Uint8Array | string): string {
  return toHex(toBytes(input));
}

function parametersOf({
  hmacKey,
  blake3Key,
  blake3Context,
  outputLength,
  seed,
  secret,
}: KeyOptions): Parameters | undefined {
  if (typeof seed === 'number' && !Number.isSafeInteger(seed))
    throw new UsageError('A seed above 2^53 must be a bigint.');
  const parameters = {
    ...(hmacKey !== undefined && { hmacKey: hexOf(hmacKey) }),
    ...(blake3Key !== undefined && { blake3Key: hexOf(blake3Key) }),
    ...(blake3Context !== undefined && { blake3Context }),
    ...(outputLength !== undefined && { outputLength }),
    ...(seed !== undefined && { seed: readSeed(String(seed)) }),
    ...(secret !== undefined && { secret: hexOf(secret) }),
  };
  return Object.keys(parameters).length > 0 ? parameters : undefined;
}
