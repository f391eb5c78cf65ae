import { t } from '@vscode/l10n';
import { UsageError } from '../common/errors';

export type AlgorithmGroup = 'common' | 'cryptographic' | 'checksum' | 'storage';

/** A `broken` algorithm has practical collisions. With `none`, anyone can craft a file that has a chosen hash. */
export type Strength = 'strong' | 'broken' | 'none';

export interface Algorithm {
  readonly id: string;
  readonly label: string;
  /** The algorithm's name in a BSD-style line, such as `SHA256 (a) = …`. */
  readonly tag: string;
  readonly aliases: readonly string[];
  /** In bytes. For a CID, it is the length of the SHA-256 hash inside it. */
  readonly length: number;
  readonly form: 'hex' | 'base32' | 'cid' | 'etag';
  readonly strength: Strength;
  readonly group: AlgorithmGroup;
  readonly takes: 'nothing' | 'key' | 'seed' | 'seedOrSecret';
  readonly purpose: () => string;
}

type Extras = Partial<Pick<Algorithm, 'tag' | 'aliases' | 'form' | 'takes'>>;

function row(
  id: string,
  label: string,
  length: number,
  strength: Strength,
  group: AlgorithmGroup,
  purpose: () => string,
  extras: Extras = {},
): Algorithm {
  const takes = strength !== 'none' && group !== 'storage' ? 'key' : 'nothing';
  return {
    id,
    label,
    length,
    strength,
    group,
    purpose,
    tag: id.toUpperCase(),
    aliases: [],
    form: 'hex',
    takes,
    ...extras,
  };
}

const sha2 = (): string => t('A shorter member of SHA-2');
const sha3 = (): string => t('The newer NIST standard');
const keccak = (): string => t('SHA-3 with its original padding, as in Ethereum');
const murmur = (): string => t('Hash tables, as PHP prints it');
const fnv = (): string => t('A simple hash for short keys');

function shortBlake2b(bits: number): Algorithm {
  return row(
    `blake2b-${bits}`,
    `BLAKE2b-${bits}`,
    bits / 8,
    'strong',
    'cryptographic',
    () => t('BLAKE2b with a shorter output'),
    { tag: `BLAKE2b-${bits}` },
  );
}

/** Returns the algorithm for the ETag of an S3 upload whose parts have this many bytes. */
export function etagWithParts(bytes: number): Algorithm {
  const label = t(
    'S3 ETag with parts of {0}',
    bytes % (1 << 20) === 0 ? `${bytes / (1 << 20)} MiB` : t('{0} bytes', bytes),
  );
  return row(`s3etag-${bytes}`, label, 16, 'broken', 'storage', () => label, { form: 'etag' });
}

/** The order matters: among algorithms of the same length, the first is the most likely one for an unlabelled hash. */
// prettier-ignore
export const ALGORITHMS: readonly Algorithm[] = [
  row('md5', 'MD5', 16, 'broken', 'common', () => t("Older downloads; detects damage, but not forgery")),
  row('sha1', 'SHA-1', 20, 'broken', 'common', () => t('Git, Maven and older releases')),
  row('sha256', 'SHA-256', 32, 'strong', 'common', () => t('The usual choice for downloads and releases'), { aliases: ['sha2-256'] }),
  row('sha512', 'SHA-512', 64, 'strong', 'common', () => t('npm, Apache and Debian images'), { aliases: ['sha2-512'] }),
  row('blake3', 'BLAKE3', 32, 'strong', 'common', () => t('The fastest strong hash'), { aliases: ['b3'] }),

  row('sha224', 'SHA-224', 28, 'strong', 'cryptographic', sha2, { aliases: ['sha2-224'] }),
  row('sha384', 'SHA-384', 48, 'strong', 'cryptographic', () => t('Subresource integrity on web pages'), { aliases: ['sha2-384'] }),
  row('sha512-224', 'SHA-512/224', 28, 'strong', 'cryptographic', sha2, { tag: 'SHA512/224', aliases: ['sha2-512/224', 'sha512t224'] }),
  row('sha512-256', 'SHA-512/256', 32, 'strong', 'cryptographic', sha2, { tag: 'SHA512/256', aliases: ['sha2-512/256', 'sha512t256'] }),
  row('sha3-224', 'SHA3-224', 28, 'strong', 'cryptographic', sha3),
  row('sha3-256', 'SHA3-256', 32, 'strong', 'cryptographic', sha3),
  row('sha3-384', 'SHA3-384', 48, 'strong', 'cryptographic', sha3),
  row('sha3-512', 'SHA3-512', 64, 'strong', 'cryptographic', sha3),
  row('keccak224', 'Keccak-224', 28, 'strong', 'cryptographic', keccak),
  row('keccak256', 'Keccak-256', 32, 'strong', 'cryptographic', keccak),
  row('keccak384', 'Keccak-384', 48, 'strong', 'cryptographic', keccak),
  row('keccak512', 'Keccak-512', 64, 'strong', 'cryptographic', keccak),
  row('blake2b', 'BLAKE2b', 64, 'strong', 'cryptographic', () => t('b2sum, Arch Linux and Gentoo'), { tag: 'BLAKE2b', aliases: ['blake2b-512'] }),
  shortBlake2b(384),
  shortBlake2b(256),
  row('blake2s', 'BLAKE2s', 32, 'strong', 'cryptographic', () => t('BLAKE2 for small processors'), { tag: 'BLAKE2s', aliases: ['blake2s-256'] }),
  row('ripemd160', 'RIPEMD-160', 20, 'strong', 'cryptographic', () => t('Bitcoin addresses and BSD ports'), { tag: 'RMD160', aliases: ['rmd160'] }),
  row('whirlpool', 'Whirlpool', 64, 'strong', 'cryptographic', () => t('hashdeep and disk encryption')),
  row('md4', 'MD4', 16, 'broken', 'cryptographic', () => t('Very old software')),

  row('crc32', 'CRC-32', 4, 'none', 'checksum', () => t('Zip, PNG and SFV files'), { aliases: ['crc32b'] }),
  row('crc32c', 'CRC-32C', 4, 'none', 'checksum', () => t('Google Cloud Storage, S3 and iSCSI')),
  row('adler32', 'Adler-32', 4, 'none', 'checksum', () => t('zlib streams')),
  row('xxh32', 'XXH32', 4, 'none', 'checksum', () => t('LZ4 frames'), { takes: 'seed', aliases: ['xxhash32'] }),
  row('xxh64', 'XXH64', 8, 'none', 'checksum', () => t('xxhsum, Zstandard and media offloading'), { takes: 'seed', aliases: ['xxhash64'] }),
  row('xxh3', 'XXH3', 8, 'none', 'checksum', () => t('Very fast change detection'), { takes: 'seedOrSecret', aliases: ['xxh3-64'] }),
  row('xxh128', 'XXH128', 16, 'none', 'checksum', () => t('Very fast change detection'), { takes: 'seedOrSecret', aliases: ['xxh3-128'] }),
  row('murmur3a', 'Murmur3A', 4, 'none', 'checksum', murmur, { takes: 'seed' }),
  row('murmur3c', 'Murmur3C', 16, 'none', 'checksum', murmur, { takes: 'seed' }),
  row('murmur3f', 'Murmur3F', 16, 'none', 'checksum', murmur, { takes: 'seed' }),
  row('fnv1a32', 'FNV-1a-32', 4, 'none', 'checksum', fnv),
  row('fnv1a64', 'FNV-1a-64', 8, 'none', 'checksum', fnv),
  row('fst-xxh64', 'fst-XXH64', 8, 'none', 'checksum', () => t('hash_fst in R')),
  row('crc64nvme', 'CRC-64/NVME', 8, 'none', 'checksum', () => t('The default checksum of S3')),

  row('git-blob', 'Git blob', 20, 'broken', 'storage', () => t('The id of a file in Git and on Hugging Face'), { aliases: ['git-sha1'] }),
  row('dropbox', 'Dropbox', 32, 'strong', 'storage', () => t('The content hash of Dropbox')),
  row('quickxor', 'QuickXor', 20, 'none', 'storage', () => t('OneDrive and SharePoint'), { aliases: ['quickxorhash'] }),
  row('hidrive', 'HiDrive', 20, 'none', 'storage', () => t("HiDrive; ignores zero bytes at the end")),
  row('mailru', 'Mail.ru', 20, 'none', 'storage', () => t('Mail.ru Cloud; reveals files of up to 20 bytes')),
  row('btv2', 'BitTorrent v2', 32, 'strong', 'storage', () => t("The hash of a file in a version 2 torrent")),
  row('ed2k', 'eD2k', 16, 'broken', 'storage', () => t('eMule links and AniDB')),
  row('aich', 'AICH', 20, 'broken', 'storage', () => t('The repair hash of eMule'), { form: 'base32' }),
  row('tiger', 'Tiger tree', 24, 'strong', 'storage', () => t('Direct Connect and magnet links'), { form: 'base32', tag: 'TTH', aliases: ['tth', 'tree:tiger'] }),
  row('cidv0-plain', 'CIDv0 (plain)', 32, 'strong', 'storage', () => t('What a plain ipfs add prints'), { form: 'cid' }),
  row('cidv1', 'CIDv1', 32, 'strong', 'storage', () => t('IPFS, version 1 with raw leaves'), { form: 'cid' }),
  row('cidv0', 'CIDv0', 32, 'strong', 'storage', () => t('IPFS, version 0 with raw leaves'), { form: 'cid' }),
];

const UNSUPPORTED =
  /^(?:sm3|shake\d*|skein\d*|blake2[bs]p|crc(?:16|64(?!nvme)\w*)|md[26]|gost\w*|streebog\d*|snefru\d*|edonr\d+|has160|btih|tiger\d*|ripemd(?:128|256|320)|haval\d*|hmac\w+)$/;

const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

const byName = new Map<string, Algorithm>(
  ALGORITHMS.flatMap((algorithm) =>
    [algorithm.id, algorithm.label, ...algorithm.aliases].map((name) => [simplified(name), algorithm] as const),
  ),
);

/** Takes an id, a label or an alias, in any case and with any punctuation. */
export function findAlgorithm(name: string): Algorithm | undefined {
  const key = simplified(name);
  const bits = Number(/^blake2b([1-9]\d{0,2})$/.exec(key)?.[1]);
  if (bits < 512 && bits % 8 === 0 && !byName.has(key)) byName.set(key, shortBlake2b(bits));
  const part = Number(/^s3etag-([1-9]\d{0,14})$/i.exec(name)?.[1]);
  if (part > 0 && !byName.has(key)) byName.set(key, etagWithParts(part));
  return byName.get(key);
}

export function requireAlgorithm(name: string): Algorithm {
  const algorithm = findAlgorithm(name);
  if (algorithm) return algorithm;
  throw new UsageError(
    isUnsupportedAlgorithm(name) ? unsupportedAlgorithmMessage(name) : t('Unknown algorithm: {0}', name),
  );
}

/**
 * Checks whether this is a known algorithm that Hashwright does not support. That includes `tiger`, which in other
 * tools' output is the plain hash; they call the tree hash `TTH`.
 */
export function isUnsupportedAlgorithm(name: string): boolean {
  return UNSUPPORTED.test(simplified(name));
}

export function unsupportedAlgorithmMessage(name: string): string {
  return simplified(name).startsWith('hmac')
    ? t('{0} needs a key, so it cannot be checked from a checksum file.', name)
    : t('Hashwright does not support the {0} algorithm.', name);
}

export function labelOf(id: string): string {
  return findAlgorithm(id)?.label ?? id;
}
