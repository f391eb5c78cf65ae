// The first digits of a hash, as the status bar, Git and many web pages show it.
import { t } from '@vscode/l10n';
import { labelOf, requireAlgorithm } from './catalogue';
import { bareDigest } from './pasted';

/** The algorithms whose hashes people see shortened. */
const COMMON = ['sha256', 'sha512', 'sha1', 'md5', 'blake3'];
/** Fewer digits would match too often by chance. */
const MIN_DIGITS = 6;

/** The pasted hex digits in lower case, if they could be the start of a longer hash. */
export function possibleStart(pastedText: string): string | undefined {
  const digits = bareDigest(pastedText.replace(/(?:…|\.{3})\s*$/, '')).toLowerCase();
  return /^[0-9a-f]{1,127}$/.test(digits) && digits.length >= MIN_DIGITS ? digits : undefined;
}

export function algorithmsLongerThan(start: string): string[] {
  return COMMON.filter((id) => requireAlgorithm(id).length * 2 > start.length);
}

export function onlyTheStartMessage(algorithm: string): string {
  return t(
    "This is only the start of the file's {0} hash, which is not enough to verify the file. Use the whole hash.",
    labelOf(algorithm),
  );
}
