import { t } from '@vscode/l10n';
import { joinNotes } from '../../common/text';
import type { Entry, EntryExtras, Pin, Skip, TextSpan, WrittenDigest } from '../reading/entry';
import { lastPart } from '../reading/heuristics';
import { URL_ENCODED, forbidding } from '../reading/name-codecs';
import type { SourceValue } from './source';

const NEVER_RENAMED = forbidding(/^/);
const NO_REPEATS: readonly WrittenDigest[] = [];

interface Parts extends Partial<Pin>, Pick<EntryExtras, 'note' | 'ifDiffers'> {
  readonly name: string;
  readonly nameSpan?: TextSpan | undefined;
  readonly extent: TextSpan;
  readonly size?: SourceValue | undefined;
  readonly isStated?: boolean;
  /** Where to show the verdict, if not at the digest. */
  readonly digestSpan?: TextSpan;
  readonly lastLine?: number;
}

export function entryFor(digest: WrittenDigest, parts: Parts): Entry {
  const { name, nameSpan, size, isStated = true, digestSpan = digest.span, note, ifDiffers, lastLine } = parts;
  const isSizeFixed = size !== undefined && !size.spanOf(0, size.text.length);
  const {
    choices = [isSizeFixed ? { ...digest, isReplaceable: false } : digest],
    repeats = NO_REPEATS,
    extent,
  } = parts;
  const { text, skip, isFixedAnyway, origin } = parts;
  return {
    name,
    algorithm: digest.algorithm,
    expected: digest.expected,
    isStated,
    written: digest.text,
    digestSpan,
    nameSpan,
    firstLine: extent.line,
    lastLine: lastLine ?? extent.endLine ?? extent.line,
    nameCodec: NEVER_RENAMED,
    extras: {
      pin: { choices, repeats, extent, text, skip, isFixedAnyway, origin },
      size: size && { bytes: Number(size.text), span: size.span },
      note: joinNotes(choices.length === 1 && !skip ? digest.fault : undefined, note),
      ifDiffers,
      isEmbedded: true,
      isUnique: true,
    },
  };
}

export function isUrl(name: string): boolean {
  return /^(?:[a-z][a-z\d+.-]+:)?\/\//i.test(name);
}

/** Returns the file name that a download from this URL would get, or an empty string if there is none. */
export function downloadNameOf(url: string): string {
  const name = lastPart(url.replace(/[?#].*/s, ''));
  return URL_ENCODED.read(name) ?? name;
}

export function templateSkip(): Skip {
  return { kind: 'unnamed', reason: t('Not checked, because it is part of a template.') };
}

export function remoteSkip(): Skip {
  return { kind: 'remote', reason: t('Not checked, because Hashwright does not download files.') };
}

/** Checks whether the text contains the markers of a common template language, such as `{{` or `<%`. */
export function hasTemplateMarks(text: string): boolean {
  return /\{[{%#]|<[%?]|\$\{|%[A-Z_]{3,}%/.test(text);
}
