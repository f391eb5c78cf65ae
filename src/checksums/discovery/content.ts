// Finds checksum files by their content, within limits on the number of files and bytes read.
import { t } from '@vscode/l10n';
import { itemAt } from '../../common/collections';
import { eachLimited } from '../../common/pace';
import { joinPieces, lengthOf } from '../../common/pieces';
import { toFileError, type Disk } from '../../engine/disk/disk';
import { isMissingFile, type FailedFile } from '../../engine/results';
import { encodingOf, refuseIfBinary, UnreadableFileError } from '../reading/decode';
import type { Entry } from '../reading/entry';
import type { ChecksumList } from '../reading/list';
import { hasExtension } from '../reading/heuristics';
import { withChanges } from '../reading/merging';
import { certificateFingerprintMessage } from '../reading/refusals';
import { withoutActualHashes } from './failed-checks';
import { searchPriorityOf } from './names';

export interface SearchLimits {
  readonly files: number;
  readonly bytes: number;
  /** The size limit for one file. A file whose name suggests hashes may use all of `bytes` instead. */
  readonly maxFileSize: number;
}

export interface ContentSearchResult {
  /** The paths of the files that were found, sorted. */
  readonly found: string[];
  /** The files that could not be read, or that were skipped because of the limits. */
  readonly unread: FailedFile[];
}

/**
 * Matches text that looks like a hash: long enough hex, Base64 or Base32, a short hash with a label, or a line of an
 * SFV file.
 */
const HASH_LIKE =
  /(?<![0-9a-z])[0-9a-f]{32}|(?<![\w+/])[\w+/]{22,86}=(?![\w"'])|(?<![\w+/])[\w+/]{27,86}==?["']|\bsha\d+-[\w+/]{27}|(?:crc|xxh)\w{0,8}\W{1,4}[0-9a-f]{8}|\.\w{1,8} [0-9a-f]{8}\r?$|^[0-9a-f]{16} [ *]|(?: [0-9a-f]{8}){5}/im;

/** Matches the end of a file that is truncated in its first hash. */
const TRUNCATED_HASH = /\b(?:sha-?\d+|md5|hash|checksum|digest)\W{1,5}[0-9a-f]{0,31}\s*$/i;
/** Matches a label before a hash. "hash" counts only as a field name, because in prose it can also mean a commit id. */
const HASH_LABEL = /(?:\b(?:checksum|digest)|[<"]hash)\W{1,5}$/i;

/** The maximum distance between a file name and its hash, in lines. */
const MAX_NAME_DISTANCE = 8;

interface BudgetUsage {
  files: number;
  bytes: number;
}

/** One search for checksum files. Its limits apply to all calls of `searchFiles` together. */
export class ContentSearcher {
  /** Files whose names suggest hashes have a separate budget, so that other files cannot use it up. */
  private readonly spentOnLikely: BudgetUsage = { files: 0, bytes: 0 };
  private readonly spentOnOthers: BudgetUsage = { files: 0, bytes: 0 };

  constructor(
    private readonly disk: Disk,
    private readonly limits: SearchLimits,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Finds the text files that contain something like a hash and that `isWanted` accepts. */
  async searchFiles(
    paths: Iterable<string>,
    isWanted: (text: string, path: string) => boolean = () => true,
    isUrgent: (name: string) => boolean = () => false,
  ): Promise<ContentSearchResult> {
    const queues: string[][] = [[], [], [], []];
    for (const path of paths) {
      const name = path.slice(path.lastIndexOf(this.disk.path.sep) + 1);
      const order = searchPriorityOf(name);
      if (order !== undefined) queues[isUrgent(name) ? 0 : order]?.push(path);
    }
    const search: ContentSearchResult = { found: [], unread: [] };
    const error = {
      code: 'overBudget',
      message: t('Not searched for hashes, because the size limit for searching was reached.'),
    } as const;
    const spentOn = (order: number): BudgetUsage => (order === 0 ? this.spentOnLikely : this.spentOnOthers);
    const admittedByOrder = queues.map((queue, order) => {
      const admitted = queue.slice(0, this.limits.files - spentOn(order).files);
      spentOn(order).files += admitted.length;
      return admitted;
    });
    this.disk.expectReads?.(admittedByOrder.flat());
    for (const [order, queue] of queues.entries()) {
      const spent = spentOn(order);
      const admitted = itemAt(admittedByOrder, order);
      await eachLimited(admitted, 8, async (path) => {
        this.signal?.throwIfAborted();
        const largest = order === 0 ? this.limits.bytes : this.limits.maxFileSize;
        const text = await this.textOf(path, largest, spent).catch(toFileError);
        if (text === undefined) search.unread.push({ path, error });
        else if (typeof text !== 'string') {
          if (!isMissingFile(text) && text.code !== 'outside') search.unread.push({ path, error: text });
        } else if (!text.startsWith('#!') && isWanted(text, path)) {
          if (HASH_LIKE.test(text) || (order === 0 && TRUNCATED_HASH.test(text.slice(-80)))) search.found.push(path);
        }
      });
      for (const path of queue.slice(admitted.length)) search.unread.push({ path, error });
    }
    search.found.sort();
    return search;
  }

  /**
   * Returns the file's text. Returns an empty string if it is not a text file, and `undefined` if it is too large or is
   * only in the cloud.
   */
  private async textOf(path: string, largest: number, spent: BudgetUsage): Promise<string | undefined> {
    const { kind, size, mayBePlaceholder } = await this.disk.stat(path);
    if (kind !== 'file' || size === 0) return '';
    if (mayBePlaceholder && size > 1 << 20) return undefined;
    const pieces: Uint8Array[] = [];
    try {
      for await (const piece of this.disk.read(path)) {
        if (pieces.push(piece) === 1) {
          refuseIfBinary(piece);
          if (size > largest || spent.bytes + size > this.limits.bytes) return undefined;
          spent.bytes += size;
        }
        if (lengthOf(pieces) >= size) break;
      }
      const bytes = joinPieces(pieces);
      return new TextDecoder(encodingOf(bytes)).decode(bytes);
    } catch (error) {
      if (error instanceof UnreadableFileError) return '';
      throw error;
    }
  }
}

/** Checks whether the file is free-form text, in which only the layout pairs hashes with names. */
export function isFreeForm({ isDocument, embedding }: ChecksumList): boolean {
  return isDocument === true && !embedding;
}

/**
 * Marks the uncertain entries in free-form text that was not explicitly given as a checksum file. There, an unlabelled
 * value of 8, 16 or 40 digits may be a date or a commit id, and a name far from a hash may be unrelated to it. An
 * uncertain entry can make a file pass, but cannot make it fail.
 */
export function markUncertainEntries(found: ChecksumList): ChecksumList {
  const mayBeLog = found.isDocument === true || (found.unnamed?.length ?? 0) > 0;
  const list = mayBeLog ? withoutActualHashes(found, !found.embedding) : found;
  if (!isFreeForm(list)) return list;
  const ifDiffers = t("The value next to the file's name does not match the file, but it may not be a hash.");
  const ofCertificate = certificateFingerprintMessage();
  const markIfUncertain = (entry: Entry): Entry => {
    if (followsCertificate(entry, list)) return { ...entry, extras: { ifDiffers: ofCertificate, ...entry.extras } };
    return isCertainHash(entry, list) ? entry : { ...entry, extras: { ifDiffers, ...entry.extras } };
  };
  return { ...list, entries: withChanges(list.entries, markIfUncertain, list.lines) };
}

/** Checks whether an entry in free-form text is certainly a hash of the file that it names. */
function isCertainHash(entry: Entry, list: ChecksumList): boolean {
  const { name, nameSpan, digestSpan, algorithm } = entry;
  const isLabelled = entry.isStated || HASH_LABEL.test(textBefore(entry, list, 40));
  const distance = Math.abs(digestSpan.line - (nameSpan ?? digestSpan).line);
  const isNear = distance <= (hasExtension(name) ? MAX_NAME_DISTANCE : Number(entry.isStated));
  return isNear && (isLabelled || algorithm.length === 16 || algorithm.length > 20);
}

/**
 * Checks whether the text mentions a certificate shortly before the hash. A hash that is followed by the file's name on
 * the same line always belongs to the file.
 */
function followsCertificate({ digestSpan: { line, start }, nameSpan }: Entry, { lines }: ChecksumList): boolean {
  if (nameSpan?.line === line && nameSpan.start > start) return false;
  for (let at = line; at >= Math.max(0, line - MAX_NAME_DISTANCE); at--)
    if (/\bcertificates?\b(?!\.\w)/i.test(lines.at(at)?.slice(0, at === line ? start : 4096) ?? '')) return true;
  return false;
}

function textBefore({ digestSpan: { line, start } }: Entry, { lines }: ChecksumList, length: number): string {
  return lines.at(line)?.slice(Math.max(0, start - length), start) ?? '';
}
