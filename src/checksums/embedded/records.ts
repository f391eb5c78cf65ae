// Turns the records of a format with a known structure into entries and problems.
import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import { explainInvalidDigest } from '../../digests/candidates';
import { unsupportedAlgorithmMessage } from '../../digests/catalogue';
import { noDigestMessage, noNameMessage } from '../reading/raw-entry';
import type { Entry, WrittenDigest } from '../reading/entry';
import { unknownAlgorithmMessage } from '../reading/formats/format';
import type { Problem } from '../reading/list';
import { parseAlgorithmHint } from '../reading/algorithm-hint';
import { digestsOf } from './data/fields';
import { entryFor } from './entries';
import type { SourceText, SourceValue } from './source';

/** What a document says about one file. */
export interface FileRecord {
  readonly name: SourceValue | undefined;
  /** The folder that contains the file, if the document gives it separately from the name. */
  readonly folder?: string | undefined;
  readonly size: SourceValue | undefined;
  readonly hashes: readonly RecordedHash[];
  /** Why the hashes may not be hashes of the file's bytes. */
  readonly ifDiffers?: string | undefined;
  /** Why the record has no hash that can be used. */
  readonly ifNoHash?: string | undefined;
  /** The record's start and end offsets in the text, in characters. */
  readonly from: number;
  readonly to: number;
}

export interface RecordedHash {
  /** The format's name for the algorithm. */
  readonly label: string;
  readonly value: SourceValue;
  /** Decodes the value, if the format has its own notation. */
  readonly read?: ((value: SourceValue) => WrittenDigest | undefined) | undefined;
}

export class Records {
  readonly entries: Entry[] = [];
  readonly problems: Problem[] = [];
  private readonly pacer: Pacer;

  constructor(
    private readonly source: SourceText,
    signal: AbortSignal | undefined,
  ) {
    this.pacer = new Pacer(signal);
  }

  async add({ name: nameValue, folder, size, hashes, ifDiffers, ifNoHash, from, to }: FileRecord): Promise<void> {
    if (this.pacer.isDue()) await this.pacer.pause();
    const extent = this.source.span(from, to);
    if (!nameValue?.text || hashes.length === 0) {
      this.problems.push({
        line: extent.line,
        message: nameValue?.text ? (ifNoHash ?? noDigestMessage()) : noNameMessage(),
      });
      return;
    }
    const name = folder === undefined ? nameValue.text : `${folder}/${nameValue.text}`;
    const hasSize = /^\d+$/.test(size?.text ?? '');
    if (size?.text && !hasSize) this.problems.push({ line: size.span.line, message: t('The size is not a number.') });
    for (const { label, value, read } of hashes) {
      const algorithmHint = parseAlgorithmHint(label);
      const { span } = value;
      const [found, extra] = algorithmHint?.algorithms && !read ? (digestsOf(value, algorithmHint) ?? []) : [];
      const digest = read ? read(value) : found?.digest;
      if (digest && !extra) {
        const parts = { name, nameSpan: nameValue.span, size: hasSize ? size : undefined, extent, ifDiffers };
        this.entries.push(entryFor(digest, parts));
      } else if (algorithmHint?.algorithms ?? read) {
        const message =
          value.text === '' ? noDigestMessage() : explainInvalidDigest(value.text, algorithmHint?.algorithms);
        this.problems.push({ line: span.line, span, message });
      } else {
        const message = algorithmHint ? unsupportedAlgorithmMessage(label) : unknownAlgorithmMessage(label);
        this.problems.push({ line: span.line, span, message, unsupportedHashOf: name });
      }
    }
  }
}
