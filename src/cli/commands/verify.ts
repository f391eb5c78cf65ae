import { isChecksumFileName } from '../../checksums/reading/file-name';
import { UsageError } from '../../common/errors';
import { knownDigestsOf, type KnownDigests } from '../../digests/compare-pasted';
import { statIfPresent, type Disk } from '../../engine/disk/disk';
import { blocking } from '../../engine/disk/node-disk';
import { nodePaths as path } from '../../engine/disk/node-paths';
import { describeError } from '../../engine/results';
import { requireFile, treeBeside } from '../../integrity/tree-files';
import { toPublicFileResult, toPublicHashResult, viewOfFile, type PublicFileResult } from '../../present/file';
import { mayBeSignatureFile } from '../../signatures/beside';
import { signatureRequestFrom } from '../../signatures/arguments';
import { contentReaderFor, DEFAULT_POLICY, signaturePolicy, verify as verifyTarget } from '../../verify';
import { resultWord } from '../check-output';
import { printSignature, SIGNATURE_FLAGS, signatureFilesIn, signatureOptionsFrom } from '../check-signature';
import { folderFrom } from '../check-flags';
import { defineCommand, JSON_FLAG, type NativeBackend } from '../command';
import { unlessGiven } from '../given-flags';
import { hashPipe } from '../hash-inputs';
import { isPipe, withPipes } from '../pipes';
import { printToStderr, printResult, progressBar } from '../terminal';

export const verify = defineCommand({
  name: 'verify',
  summary: 'Verify one file against a hash, checksum file or signature',
  section: 'main',
  examples: ['ubuntu.iso ba7816bf8f01cfea…', 'ubuntu.iso', '--key publisher.asc ubuntu.iso'],
  operands: 'FILE [HASH]',
  // A hash that is pasted with spaces in it arrives as several operands.
  arity: [1, 256],
  flags: {
    hash: { value: 'HASH', repeats: true, help: 'the expected hash, for pasting a line such as --hash=sha256:…' },
    against: { value: 'FILE', help: 'use only this checksum file' },
    root: { value: 'FOLDER', help: 'the highest parent folder in which to look for checksum files (default: .)' },
    ...SIGNATURE_FLAGS,
    ...JSON_FLAG,
  },
  async run(flags, [file = '', ...operands], backend) {
    const { hash: hashes = [] } = flags;
    if (hashes.length + Math.sign(operands.length) > 1) throw new UsageError('specify only one hash');
    const words = [...hashes, ...operands];
    const disk = withPipes(blocking(backend.disk), [...signatureFilesIn(flags), flags.against]);
    const request = await signatureRequestFrom(disk, signatureOptionsFrom(flags));
    if (words.length > 0 && (request.isRequired || flags['trusted-root']))
      throw new UsageError('signature options cannot be used together with a hash');
    if (words.length > 0 && (flags.against ?? flags.root) !== undefined)
      throw new UsageError('--against and --root cannot be used together with a hash');
    if (words.length === 0 && isPipe(file)) throw new UsageError('to verify a pipe, specify the expected hash');
    if (words.length === 0 && (await statIfPresent(disk, path.resolve(file)))?.kind === 'folder')
      throw new Error(`${file}: This is a folder. To check it, use "hashwright check".`);
    if (words.length === 0) await requireFile(disk, path.resolve(file));
    const against = flags.against === undefined ? undefined : path.resolve(flags.against);
    if (against !== undefined) await requireFile(disk, against);
    const root = (await folderFrom('root', flags.root, backend)) ?? path.resolve('.');
    const policy = { ...DEFAULT_POLICY, ...signaturePolicy(request), root };
    const target = { kind: 'file', path: path.resolve(file), against } as const;
    const outcome =
      words.length === 0
        ? await verifyTarget({ ...backend, disk }, target, policy, { onProgress: progressBar() })
        : undefined;
    const result = outcome ? toPublicFileResult(outcome) : await verifyByHash(backend, file, words.join(' '));

    const { verdict, summary, notes, expected, actual } = result;
    await printResult(flags.json, result, [`${file}: ${resultWord(verdict)}`]);
    if (!flags.json) {
      const digests =
        expected !== actual && actual !== undefined ? [`expected ${expected ?? ''}`, `actual   ${actual}`] : [];
      const signature = outcome && viewOfFile(outcome).signature;
      if (signature) printSignature(signature.subject ?? file, signature, false);
      const isUnlisted = outcome && against === undefined && viewOfFile(outcome).decidedBy === 'nothing';
      const advice = isUnlisted
        ? [
            'To verify it, add the expected hash after the file name, or specify a checksum file with --against.',
            ...unlessGiven(
              'root',
              'To look for checksum files in parent folders too, use --root with the highest folder to search.',
            ),
          ]
        : [];
      for (const line of [...notes, summary, ...digests, ...(await nextStep(disk, file, result)), ...advice])
        printToStderr(`${file}: ${line}`);
    }
    return verdict === 'ok' ? 0 : 1;
  },
});

async function verifyByHash(backend: NativeBackend, file: string, expected: string): Promise<PublicFileResult> {
  const size = isPipe(file) ? undefined : (await statIfPresent(backend.disk, path.resolve(file)))?.size;
  const read = (ids: readonly string[]): Promise<KnownDigests> => hash(backend, file, ids);
  const readContent = isPipe(file) ? undefined : contentReaderFor(backend.engine, path.resolve(file));
  const target = { kind: 'givenHash', hash: expected, size, read, readContent } as const;
  return toPublicHashResult(await verifyTarget(backend, target, DEFAULT_POLICY, { onProgress: progressBar() }));
}

async function nextStep(disk: Disk, file: string, { verdict }: PublicFileResult): Promise<string[]> {
  if (verdict === 'failed' && (await treeBeside(disk, path.resolve(file))) !== undefined)
    return ['This file has an integrity tree, so "hashwright tree locate" can find the damaged parts.'];
  const name = path.basename(file);
  const isAboutOthers = isChecksumFileName(name) || mayBeSignatureFile(name);
  return isAboutOthers ? ['To check the files that this file lists or signs, use "hashwright check".'] : [];
}

async function hash(backend: NativeBackend, file: string, ids: readonly string[]): Promise<KnownDigests> {
  const draw = progressBar();
  const [result] = isPipe(file)
    ? [await hashPipe(backend, file, ids, {})]
    : await backend.engine.hashFiles([path.resolve(file)], ids, { onProgress: (_, done, size) => draw?.(done / size) });
  if (!result || result.error) throw new Error(`${file}: ${result ? describeError(result.error) : ''}`);
  return knownDigestsOf(ids, result);
}
