// Reads Media Hash Lists, which film crews create when they copy a memory card: MHL 1, ASC MHL, and the chain file of
// an ASC MHL history.
import { base58, hex } from '@scure/base';
import { t } from '@vscode/l10n';
import { formatCount } from '../../../common/text';
import { requireAlgorithm } from '../../../digests/catalogue';
import { reverseBytes } from '../../../digests/encodings';
import { readWrittenDigest, type Notation } from '../notations';
import type { RecordedHash } from '../records';
import { xmlDialect } from '../xml/dialect';
import { childNamed, descendants, type XmlElement } from '../xml/tree';

/** The folder next to the media in which ASC MHL keeps its history. */
const HISTORY_FOLDER = 'ascmhl';

/** A C4 id (SMPTE ST 2114) is a SHA-512 hash as 88 digits of Base58, after `c4`. */
const C4: Notation = {
  name: () => 'C4',
  read: (text) => bytesOf(/^c4\w{88}$/.test(text) ? hex.encode(base58.decode(text.replace(/^c41*/, ''))) : 'none', 64),
  print: (_, digest) => `c4${base58.encode(hex.decode(digest)).padStart(88, '1')}`,
};

/** MHL 1 writes XXH32 as a decimal number. */
const DECIMAL: Notation = {
  name: () => t('decimal digits'),
  read: (text) => bytesOf(/^\d{1,10}$/.test(text) ? Number(text).toString(16) : 'none', 4),
  print: (_, digest) => String(parseInt(digest, 16)).padStart(10, '0'),
};

/** MHL's `xxhash64` has the least significant byte first, while `xxhash64be` is the usual form. */
const REVERSED: Notation = {
  name: () => t('Hex'),
  read: (text) => hex.decode(text).reverse(),
  print: (_, digest) => reverseBytes(digest),
};

/** Maps an element name to its algorithm, and to its notation if it has a special one. */
const HASHES = new Map<string, readonly [string, Notation?]>([
  ['md5', ['md5']],
  ['sha1', ['sha1']],
  ['sha256', ['sha256']],
  ['xxhash', ['xxh32', DECIMAL]],
  ['xxhash64', ['xxh64', REVERSED]],
  ['xxhash64be', ['xxh64']],
  ['xxh64', ['xxh64']],
  ['xxh3', ['xxh3']],
  ['xxh128', ['xxh128']],
  ['c4', ['sha512', C4]],
]);

export const mediaHashList = xmlDialect({
  name: 'MHL',
  roots: 'hashlist|ascmhldirectory',
  fileNames: /\.mhl$|^ascmhl_(?:chain|collection)\.xml$/i,
  async read(root, records, { disk, folder, base }) {
    const isChain = root.name === 'ascmhldirectory';
    for (const record of descendants(root, isChain ? 'hashlist' : 'hash')) {
      const path = childNamed(record, 'path') ?? childNamed(record, 'file');
      const size = path?.attributes.get('size') ?? childNamed(record, 'size')?.text;
      const ifNoHash = record.children.some(hasFailed)
        ? t('This records that {0} failed an earlier verification.', path?.text?.text ?? '')
        : undefined;
      await records.add({ ...record, name: path?.text, size, hashes: record.children.flatMap(hashOf), ifNoHash });
    }
    const folders = descendants(root, 'directoryhash').length + descendants(root, 'roothash').length;
    const notes =
      folders > 0 ? [t('Hashes of whole folders were not checked ({0} in total).', formatCount(folders))] : [];
    const isInHistory = !isChain && disk.path.basename(folder) === HISTORY_FOLDER;
    const home = isInHistory ? { base: base ?? disk.path.dirname(folder) } : {};
    return {
      notes,
      embedding: {
        ...home,
        requiresAllFiles: true,
        fixRefusal: t('An MHL file is a permanent record, so Hashwright does not edit it.'),
      },
    };
  },
});

/**
 * Checks whether a hash failed its own verification. Such a hash is of a damaged file, so matching it proves nothing.
 */
function hasFailed({ attributes }: XmlElement): boolean {
  return attributes.get('action')?.text === 'failed';
}

function hashOf(element: XmlElement): RecordedHash[] {
  const { name, text } = element;
  const [label, notation] = HASHES.get(name) ?? [];
  if (label === undefined || !text || hasFailed(element)) return [];
  return [
    { label, value: text, read: notation && ((value) => readWrittenDigest(value, requireAlgorithm(label), notation)) },
  ];
}

/** Decodes hex digits, padded to `length` bytes. Throws if they are not hex. */
function bytesOf(digits: string, length: number): Uint8Array {
  return hex.decode(digits.padStart(2 * length, '0'));
}
