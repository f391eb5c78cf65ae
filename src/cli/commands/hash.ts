import { fstatSync } from 'node:fs';
import { unique } from '../../common/collections';
import { UsageError } from '../../common/errors';
import { readRange, readSeed } from '../../digests/bytes';
import { requireAlgorithm, type Algorithm } from '../../digests/catalogue';
import { DIGEST_FORMS } from '../../digests/encodings';
import { relativeName } from '../../engine/disk/disk';
import type { Backend, FileResult, HashOptions, Parameters } from '../../engine/engine';
import { expandFolders } from '../../engine/expand';
import { hashChunks } from '../../engine/hashing';
import { byteProgress } from '../../engine/progress';
import { defineCommand, oneOf, wholeNumber, type Values } from '../command';
import { FORMATS, printerFor, type Named } from '../hash-formats';
import { KEY_FLAGS, readKey } from '../keys';
import { progressBar } from '../terminal';

const FLAGS = {
  algorithm: { short: 'a', value: 'ID,…', repeats: true, help: "sha256 unless given; see 'hashwright algorithms'" },
  format: { value: 'FORMAT', help: `${FORMATS.join(', ')}; gnu unless there are several algorithms` },
  'digest-only': { help: 'the same as --format digest' },
  encoding: { value: 'FORM', help: DIGEST_FORMS.join(', ') },
  hex: { help: 'the same as --encoding hex: CIDs and Base32 digests too' },
  range: { value: 'RANGE', help: 'only START-END, START+LENGTH or START-' },
  ...KEY_FLAGS,
  'key-mode': { value: 'MODE', help: 'hmac, keyed (the default for BLAKE3 alone) or secret (XXH3)' },
  'derive-key': { value: 'CONTEXT', help: "BLAKE3's derive-key mode" },
  length: { value: 'BYTES', help: "the length of BLAKE3's output" },
  seed: { value: 'NUMBER', help: 'for xxHash and Murmur; decimal or 0x hex' },
} as const;

export const hash = defineCommand({
  name: 'hash',
  summary: 'Hash files, folders or standard input',
  operands: '[PATH…]',
  arity: [0, Infinity],
  flags: FLAGS,
  async run(flags, operands, backend) {
    if (operands.length === 0 && process.stdin.isTTY) throw new UsageError('name a file, or - for standard input');
    const names = (flags.algorithm ?? (flags.format === 'sfv' ? ['crc32'] : ['sha256'])).flatMap((list) =>
      list.split(','),
    );
    const algorithms = unique(names.map(requireAlgorithm));
    const parameters = await readParameters(flags, algorithms);
    const printer = printerFor({
      format: oneOf(
        'format',
        flags.format ?? (flags['digest-only'] ? 'digest' : algorithms.length > 1 ? 'bsd' : 'gnu'),
        FORMATS,
      ),
      form: oneOf('encoding', flags.encoding ?? (flags.hex ? 'hex' : 'standard'), DIGEST_FORMS),
      algorithms,
      isHmac: parameters?.hmacKey !== undefined,
    });
    const range = flags.range === undefined ? undefined : readRange(flags.range);
    const inputs = operands.length > 0 ? operands : ['-'];
    if (inputs.includes('')) throw new UsageError('a path cannot be empty');
    if (range && inputs.includes('-')) throw new UsageError('--range needs a file, not standard input');
    if (inputs.indexOf('-') !== inputs.lastIndexOf('-')) throw new UsageError('standard input can be read only once');
    await hashInputs(
      backend,
      inputs,
      algorithms.map(({ id }) => id),
      { parameters, range },
      printer.add,
    );
    return (await printer.end()) ? 0 : 1;
  },
});

/** Passes results on in the order of the inputs, each as soon as those before it are done. */
async function hashInputs(
  backend: Backend,
  inputs: string[],
  ids: string[],
  options: HashOptions,
  emit: (files: Named[]) => void,
): Promise<void> {
  const rules = backend.disk.path;
  const planned: (Omit<Named, 'result'> & { path: string; size: number; result?: FileResult })[] = [];
  const listings = await Promise.all(
    inputs.map(async (input) => (input === '-' ? undefined : expandFolders(backend, [rules.resolve(input)]))),
  );
  for (const [index, input] of inputs.entries()) {
    const [listing, root] = [listings[index], rules.resolve(input)];
    const naming = (path: string): Pick<Named, 'name' | 'nameInFolder'> => {
      if (path === root) return { name: input, nameInFolder: rules.basename(path) };
      const nameInFolder = relativeName(rules, root, path);
      return { name: input === '.' ? nameInFolder : `${input.replace(/\/+$/, '')}/${nameInFolder}`, nameInFolder };
    };
    for (const { path, size } of listing?.files ?? []) planned.push({ ...naming(path), path, size });
    for (const result of listing?.skipped ?? [])
      planned.push({ ...naming(result.path), path: result.path, size: 0, result });
    if (!listing)
      planned.push({
        name: '-',
        nameInFolder: '-',
        path: '-',
        size: 0,
        result: await hashStandardInput(backend, ids, options),
      });
  }

  let next = 0;
  const flush = (): void => {
    const from = next;
    while (planned[next]?.result) next++;
    if (next > from) emit(planned.slice(from, next) as Named[]);
  };
  const toHash = planned.filter(({ result }) => !result);
  const progress = byteProgress(toHash, progressBar());
  await backend.engine.hashFiles(
    toHash.map(({ path }) => path),
    ids,
    {
      ...options,
      onProgress: progress.onProgress,
      onFile(index, result) {
        Object.assign(toHash[index] ?? {}, { result });
        progress.onFile?.(index, result);
        queueMicrotask(flush);
      },
    },
  );
  flush();
}

async function hashStandardInput({ engine }: Backend, ids: string[], { parameters }: HashOptions): Promise<FileResult> {
  const stats = fstatSync(0);
  if (stats.isDirectory()) return { path: '-', error: { code: 'isDirectory', message: 'Is a folder' } };
  return {
    path: '-',
    ...(await hashChunks(engine, process.stdin, ids, { parameters, length: stats.isFile() ? stats.size : undefined })),
  };
}

async function readParameters(
  flags: Values<typeof FLAGS>,
  algorithms: readonly Algorithm[],
): Promise<Parameters | undefined> {
  const key = await readKey(flags);
  if (key === undefined && flags['key-mode'] !== undefined)
    throw new UsageError('--key-mode needs --key-file or --key-env');
  const usualMode = algorithms.every(({ id }) => id === 'blake3') ? 'keyed' : 'hmac';
  const mode = oneOf('key-mode', flags['key-mode'] ?? usualMode, ['hmac', 'keyed', 'secret']);
  const parameters: Parameters = {
    ...(key !== undefined && { [{ hmac: 'hmacKey', keyed: 'blake3Key', secret: 'secret' }[mode]]: key }),
    ...(flags['derive-key'] !== undefined && { blake3Context: flags['derive-key'] }),
    ...(flags.length !== undefined && { outputLength: wholeNumber('--length', flags.length) }),
    ...(flags.seed !== undefined && { seed: readSeed(flags.seed) }),
  };
  return Object.keys(parameters).length > 0 ? parameters : undefined;
}
