import { t } from '@vscode/l10n';
import { explainMisfit, likeliestCandidate } from '../../digests/candidates';
import { notOfferedMessage } from '../../digests/catalogue';
import { ANY_ETAG } from '../../digests/etag';
import type { Entry, EntryExtras, Span, Spelling } from './entry';
import type { Problem } from './list';
import type { Page } from './page';
import { PLAIN } from './spellings';
import type { Statement } from './statement';

/** A digest and its file name as a reader found them, before validation. Spans use the columns of `Page.text`. */
export interface Claim {
  readonly digest: Span;
  /** The digest's own characters. Set only if the span contains other characters too. */
  readonly digestText?: string;
  /** `undefined` if the digest is for the file that the checksum file is named after. */
  readonly name?: Span | undefined;
  readonly statement?: Statement | undefined;
  readonly spelling?: Spelling | undefined;
  readonly size?: Span | undefined;
  readonly extras?: EntryExtras | undefined;
}

/** The context of a raw entry: its lines, and the algorithm that a heading or the checksum file's name implies. */
export interface Setting {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly implied: Statement | undefined;
}

/** Validates a raw entry from any reader. Returns an `Entry`, or the `Problem` that makes it invalid. */
export function settle(page: Page, claim: Claim, { firstLine, lastLine, implied }: Setting): Entry | Problem {
  const { digest, statement = implied, spelling = PLAIN } = claim;
  const written = claim.digestText ?? page.slice(digest);
  const problem = (message: string): Problem => ({ line: digest.line, message });
  if (statement && !statement.algorithms) {
    const unsupportedHashOf = claim.name ? spelling.read(page.nameAt(claim.name)) : page.subject;
    return { ...problem(notOfferedMessage(statement.label)), ...(unsupportedHashOf && { unsupportedHashOf }) };
  }
  if (written === '') return problem(noDigest());
  const candidate = likeliestCandidate(written, statement?.algorithms);
  if (!candidate) return problem(explainMisfit(written, statement?.algorithms));

  const name = claim.name ? spelling.read(page.nameAt(claim.name)) : page.subject;
  if (!name)
    return problem(claim.name && name === undefined ? t('The file name has an invalid escape sequence.') : noName());
  const size = claim.size && { bytes: Number(page.slice(claim.size)), span: page.inRawColumns(claim.size, false) };
  const origin = !claim.name && { note: t("The file was chosen by the checksum file's name.") };
  const isEtag = candidate.algorithm === ANY_ETAG;
  return {
    name,
    algorithm: candidate.algorithm,
    expected: candidate.digest,
    isStated: statement !== undefined || isEtag,
    written,
    digestSpan: page.inRawColumns(digest, false),
    nameSpan: claim.name && page.inRawColumns(claim.name, true),
    firstLine,
    lastLine,
    spelling,
    extras:
      size || origin || isEtag ? { ...origin, ...claim.extras, ...(isEtag && { isUnique: true }), size } : claim.extras,
  };
}

export function noted(entry: Entry, note: string): Entry {
  return { ...entry, extras: { ...entry.extras, note } };
}

export function noName(): string {
  return t('This hash has no file name, so it was not checked.');
}

export function noDigest(): string {
  return t('This entry has no hash.');
}

export function notHashed(): string {
  return t('This line says that a file could not be hashed when the checksum file was made.');
}

export function placeholder(): string {
  return t('This line has a placeholder instead of a hash.');
}

export function malformed(): string {
  return t('This line looks like an entry, but its hash is not valid.');
}
