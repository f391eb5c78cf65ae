// The types for an entry, which is one digest of one file as stated in a checksum file.
import type { Algorithm } from '../../digests/catalogue';

/** A range in the text. Lines and columns count from 0, and `end` is exclusive. */
export interface TextSpan {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  /** Set if the span runs over several lines. */
  readonly endLine?: number;
}

/** How a format encodes and decodes file names. */
export interface NameCodec {
  /** Decodes a name. Returns `undefined` if the text is malformed. */
  read(text: string): string | undefined;
  /** Encodes a name. Returns `undefined` if the format cannot represent it. */
  write(name: string): string | undefined;
}

/** One digest of one file. */
export interface Entry {
  readonly name: string;
  readonly algorithm: Algorithm;
  /** The expected digest, in the algorithm's standard form. */
  readonly expected: string;
  /** False if the algorithm was only guessed from the digest's length. */
  readonly isStated: boolean;
  /** The digest as written, without any separators between groups of digits. */
  readonly written: string;

  readonly digestSpan: TextSpan;
  /** `undefined` if the name is derived from the checksum file's own name. */
  readonly nameSpan: TextSpan | undefined;
  /** The range of lines that are deleted when the entry is removed. Several entries may share them. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly nameCodec: NameCodec;

  readonly extras?: EntryExtras | undefined;
}

/** The properties that only a few entries have. */
export interface EntryExtras {
  readonly size?: { readonly bytes: number; readonly span: TextSpan } | undefined;
  /** Other interpretations of the name, which are tried if no file has the first one. */
  readonly otherNames?: readonly string[];
  /**
   * Why the entry cannot be checked if no file has the name. If `ifPresent` is set, this applies only if that file
   * exists.
   */
  readonly refusal?: { readonly reason: string; readonly ifPresent?: string };
  /** Why the digest may not be a hash of the file's bytes at all, so that a mismatch would prove nothing. */
  readonly ifDiffers?: string | undefined;
  /**
   * Set if the file has other digests too, and this one may be of something derived from it, such as its unpacked
   * content.
   */
  readonly isSecondary?: boolean;
  /**
   * Other names that the text could mean. If no file has the entry's name but one of these exists, the file is not
   * reported as missing.
   */
  readonly mayMean?: readonly string[];
  /** The URL whose last segment is the name. */
  readonly address?: string;
  /** For a file in a store, which is named by its hash: the name that the user knows, relative to the store. */
  readonly knownAs?: string | undefined;
  readonly isLittleEndian?: boolean;
  readonly note?: string | undefined;
  /**
   * Set if the entry's lines contain data that is specific to this file, so that they cannot be copied for a new entry.
   */
  readonly isUnique?: boolean;
  /** Set if removing the entry's lines would also remove another file's entry, or break the surrounding text. */
  readonly isEmbedded?: boolean;
  readonly pin?: Pin;
}

/** The extra data of an entry that is embedded in another kind of file, such as a web page. */
export interface Pin {
  /** The acceptable digests, of which any one may match. The first is the entry's own. */
  readonly choices: readonly WrittenDigest[];
  /** Digests that are not checked, but are replaced whenever this one is. */
  readonly repeats: readonly WrittenDigest[];
  /** The tag, record or key-value pair that contains the digest. */
  readonly extent: TextSpan;
  /** Set if the digest is of this piece of the document's own text, instead of a file. */
  readonly text?: string | undefined;
  readonly skip?: Skip | undefined;
  /** Whether a fix should be offered, even though a mismatch proves nothing. */
  readonly isFixedAnyway?: boolean | undefined;
  /** Where the entry is written, if that is in another file. */
  readonly origin?: { readonly name: string; readonly line: number; readonly entry: Entry } | undefined;
}

/** A digest as written in a document, with its position. */
export interface WrittenDigest {
  readonly algorithm: Algorithm;
  /** The digest in the algorithm's standard form. If the text has a `fault`, this equals no digest. */
  readonly expected: string;
  readonly text: string;
  readonly span: TextSpan;
  /** False if the span contains more than the digest. */
  readonly isReplaceable: boolean;
  readonly fault?: string | undefined;
  /** If there is a `fault`: the digest that the text represents in another notation. */
  readonly meant?: string | undefined;
  /** Formats another digest in the notation that this one has, or should have had. */
  readonly print: (algorithm: Algorithm, digest: string) => string;
}

/** Why a valid entry does not refer to any local file. */
export interface Skip {
  readonly kind: 'remote' | 'absent' | 'unnamed';
  readonly reason: string;
}

/** Checks whether the entry is for a piece of the document's own text, such as an inline script. */
export function isInline({ extras }: Entry): boolean {
  return extras?.pin?.text !== undefined;
}
