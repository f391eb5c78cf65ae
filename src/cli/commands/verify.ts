import { isChecksumFileName } from '../../checksums/reading/file-name';
import { UsageError } from '../../common/errors';
import { knownDigestsOf, type KnownDigests } from '../../digests/judge';
import { statIfPresent, type Disk } from '../../engine/disk/disk';
import { blocking } from '../../engine/disk/node-disk';
import { nodePaths as path } from '../../engine/disk/node-paths';
import { describeError } from '../../engine/results';
import { requireFile, treeBeside } from '../../integrity/tree-files';
import { toPublicFileResult, toPublicHashResult, viewOfFile, type PublicFileResult } from '../../present/file';
import { mayBeSignatureFile } from '../../signatures/beside';
import { requestFrom } from '../../signatures/named';
import { contentReaderFor, DEFAULT_POLICY, signaturePolicy, verify as verifyTarget } from '../../verify';
import { resultWord } from '../check-output';
import { printSignature, SIGNATURE_FLAGS, signatureFilesIn, signatureOptionsFrom } from '../check-signature';
import { folderFrom } from '../check-flags';
import { defineCommand, JSON_FLAG, type NativeBackend } from '../command';
import { hashPipe } from '../hash-inputs';
import { isPipe, withPipes } from '../pipes';
import { complain, printResult, progressBar } from '../terminal';

export const verify = defineCommand({
  name: 'verify',
  summary: 'Verify one file against a digest, or the checksum files and signatures that are found for it',
  section: 'main',
  examples: ['ubuntu.iso ba7816bf8f01cfea…', 'ubuntu.iso', '--key publisher.asc ubuntu.iso'],
  operands: 'FILE [DIGEST]',
  // A hash that is pasted with spaces in it arrives as several operands.
  arity: [1, 256],
  flags: {
    hash: { value: 'DIGEST', repeats: true, help: 'the digest, for pasting a line such as --hash=sha256:…' },
    against: { value: 'LIST', help: 'use only this checksum file, wherever it is' },
    root: { value: 'FOLDER', help: 'how far up checksum files are looked for; the current folder unless given' },
    ...SIGNATURE_FLAGS,
    ...JSON_FLAG,
  },
  async run(flags, [file = '', ...operands], backend) {
    const { hash: hashes = [] } = flags;
    if (hashes.length + Math.sign(operands.length) > 1) throw new UsageError('give only one digest');
    const words = [...hashes, ...operands];
    const disk = withPipes(blocking(backend.disk), [...signatureFilesIn(flags), flags.against]);
    const request = await requestFrom(disk, signatureOptionsFrom(flags));
    if (words.length > 0 && (request.isRequired || flags['trusted-root']))
      throw new UsageError('a digest that you give has no signature');
    if (words.length > 0 && (flags.against ?? flags.root) !== undefined)
      throw new UsageError('--against and --root do not go with a digest that you give');
    if (words.length === 0 && isPipe(file))
      throw new UsageError('a pipe has no checksum file beside it, so give the digest');
    if (words.length === 0 && (await statIfPresent(disk, path.resolve(file)))?.kind === 'folder')
      throw new Error(`${file}: This is a folder. Use "hashwright check" for that.`);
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
        ? ['Give its hash, name a checksum file with --against, or search further up with --root.']
        : [];
      for (const line of [...notes, summary, ...digests, ...(await nextStep(disk, file, result)), ...advice])
        complain(`${file}: ${line}`);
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
    return ['It has an integrity tree, so "hashwright tree locate" can tell where the damage is.'];
  const name = path.basename(file);
  const isAboutOthers = isChecksumFileName(name) || mayBeSignatureFile(name);
  return isAboutOthers ? ['To check the files that it is about, use "hashwright check".'] : [];
}

async function hash(backend: NativeBackend, file: string, ids: readonly string[]): Promise<KnownDigests> {
  const draw = progressBar();
  const [result] = isPipe(file)
    ? [await hashPipe(backend, file, ids, {})]
    : await backend.engine.hashFiles([path.resolve(file)], ids, { onProgress: (_, done, size) => draw?.(done / size) });
  if (!result || result.error) throw new Error(`${file}: ${result ? describeError(result.error) : ''}`);
  return knownDigestsOf(ids, result);
}
