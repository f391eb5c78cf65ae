import { isatty } from 'node:tty';
import { unique } from '../../common/collections';
import { UsageError } from '../../common/errors';
import { readRange, readSeed } from '../../digests/bytes';
import { requireAlgorithm, type Algorithm } from '../../digests/catalogue';
import { DIGEST_FORMS } from '../../digests/encodings';
import type { Parameters } from '../../engine/engine';
import { defineCommand, oneOf, parseWholeNumber, type FlagValues } from '../command';
import { FORMATS, printerFor } from '../hash-formats';
import { hashInputs } from '../hash-inputs';
import { KEY_FLAGS, readKey } from '../keys';
import { ExcludeTracker, FILTER_FLAGS, filterFrom } from '../exclusion';
import { isPipe } from '../pipes';

const FLAGS = {
  algorithm: {
    short: 'a',
    value: 'ID,…',
    repeats: true,
    help: "the algorithms (default: sha256); see 'hashwright algorithms'",
  },
  format: { value: 'FORMAT', help: `${FORMATS.join(', ')} (default: gnu; bsd for several algorithms)` },
  'digest-only': { help: 'the same as --format digest' },
  encoding: { value: 'FORM', help: DIGEST_FORMS.join(', ') },
  hex: { help: 'the same as --encoding hex, which also converts CIDs and Base32' },
  tag: { help: 'the same as --format bsd' },
  binary: { short: 'b', help: 'put * before each name, as sha256sum does' },
  text: { short: 't', help: 'put a space before each name (the default); the hash is the same' },
  zero: { short: 'z', help: 'end each line with NUL, and do not escape names' },
  json: { help: 'the same as --format json' },
  unpack: { help: "hash each file in a zip or tar, or a compressed file's content" },
  ...FILTER_FLAGS,
  range: { value: 'RANGE', help: 'only START-END, START+LENGTH or START-' },
  ...KEY_FLAGS,
  'key-mode': { value: 'MODE', help: 'hmac, keyed (the default for BLAKE3 alone) or secret (XXH3)' },
  'derive-key': { value: 'CONTEXT', help: "BLAKE3's derive-key mode" },
  length: { value: 'BYTES', help: "the length of BLAKE3's output" },
  seed: { value: 'NUMBER', help: 'the seed for xxHash and Murmur, in decimal or 0x hex' },
} as const;

export const hash = defineCommand({
  name: 'hash',
  summary: 'Hash files, folders or standard input',
  section: 'main',
  examples: ['ubuntu.iso', '-a md5,sha1 photos'],
  operands: '[PATH…]',
  arity: [0, Infinity],
  flags: FLAGS,
  async run(flags, operands, backend, order) {
    // As in sha256sum, the last of these flags wins.
    const mode = order.findLast((name) => ['binary', 'text', 'tag'].includes(name));
    if (flags.tag && mode === 'text') throw new UsageError('--tag cannot be used with --text');
    if (operands.length === 0 && isatty(0)) throw new UsageError('specify a file, or - for standard input');
    const names = (flags.algorithm ?? (flags.format === 'sfv' ? ['crc32'] : ['sha256'])).flatMap((list) =>
      list.split(','),
    );
    const algorithms = unique(names.map(requireAlgorithm));
    const parameters = await readParameters(flags, algorithms);
    const printer = printerFor({
      format: oneOf('format', flags.format ?? impliedFormat(flags, algorithms), FORMATS),
      form: oneOf('encoding', flags.encoding ?? (flags.hex ? 'hex' : 'standard'), DIGEST_FORMS),
      algorithms,
      isHmac: parameters?.hmacKey !== undefined,
      isBinary: mode === 'binary',
      isNulTerminated: flags.zero === true,
    });
    const range = flags.range === undefined ? undefined : readRange(flags.range);
    const inputs = operands.length > 0 ? operands : ['-'];
    if (inputs.includes('')) throw new UsageError('a path cannot be empty');
    if (range && inputs.includes('-')) throw new UsageError('--range needs a file, not standard input');
    if (inputs.indexOf('-') !== inputs.lastIndexOf('-')) throw new UsageError('standard input can be read only once');
    if (flags.unpack && range) throw new UsageError('--range cannot be used with --unpack');
    if (flags.unpack && inputs.some(isPipe)) throw new UsageError('--unpack needs a file, not a pipe');
    const hashEach = flags.unpack ? (await import('../hash-archives')).hashArchives : hashInputs;
    const excludes = await ExcludeTracker.for(flags);
    await hashEach(
      backend,
      inputs,
      algorithms.map(({ id }) => id),
      { parameters, range, filter: filterFrom(flags), excludes },
      printer,
    );
    excludes.warn();
    return (await printer.end()) ? 0 : 1;
  },
});

function impliedFormat(flags: FlagValues<typeof FLAGS>, algorithms: readonly Algorithm[]): string {
  if (flags.json) return 'json';
  if (flags['digest-only']) return 'digest';
  return (flags.tag ?? algorithms.length > 1) ? 'bsd' : 'gnu';
}

async function readParameters(
  flags: FlagValues<typeof FLAGS>,
  algorithms: readonly Algorithm[],
): Promise<Parameters | undefined> {
  const key = await readKey(flags);
  if (key === undefined && flags['key-mode'] !== undefined)
    throw new UsageError('--key-mode needs --key-file or --key-env');
  const defaultMode = algorithms.every(({ id }) => id === 'blake3') ? 'keyed' : 'hmac';
  const mode = oneOf('key-mode', flags['key-mode'] ?? defaultMode, ['hmac', 'keyed', 'secret']);
  const parameters: Parameters = {
    ...(key !== undefined && { [{ hmac: 'hmacKey', keyed: 'blake3Key', secret: 'secret' }[mode]]: key }),
    ...(flags['derive-key'] !== undefined && { blake3Context: flags['derive-key'] }),
    ...(flags.length !== undefined && { outputLength: parseWholeNumber('--length', flags.length) }),
    ...(flags.seed !== undefined && { seed: readSeed(flags.seed) }),
  };
  return Object.keys(parameters).length > 0 ? parameters : undefined;
}
