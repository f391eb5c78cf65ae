import { t } from '@vscode/l10n';
import type { Dialect, Scanner } from '../scanner';

const ARMOUR_HEADER = /^(?:Hash|Version|Comment|Charset|MessageID|NotDashEscaped): /;

/** The wrappers of PGP's clear signing and of signify. Only what belongs to the wrapper is passed over. */
export const signed: Dialect = (line, scanner) => {
  // A line that was dash-escaped is text, however much it looks like armour.
  const marker = scanner.isDashEscaped && scanner.lines[scanner.at]?.startsWith('- ') ? '' : line.trimEnd();
  if (marker === '-----BEGIN PGP SIGNED MESSAGE-----') {
    enterSignedPart(scanner);
    skipWhile(scanner, (next) => ARMOUR_HEADER.test(next));
    scanner.isDashEscaped = true;
  } else if (marker === '-----BEGIN PGP SIGNATURE-----') {
    if (scanner.signature === 'none' && scanner.entries.length === 0)
      scanner.problem(t('This is a detached signature, which holds no checksums.'));
    else if (scanner.signature === 'none') enterSignedPart(scanner);
    scanner.signature = 'after';
    scanner.isDashEscaped = false;
    skipWhile(scanner, (next) => ARMOUR_HEADER.test(next) || /^[A-Za-z0-9+/=]*$/.test(next.trim()));
  } else if (
    marker.startsWith('untrusted comment: ') &&
    /^RW[A-Za-z0-9+/=]{60,}$/.test(scanner.text(scanner.at + 1).trim())
  ) {
    enterSignedPart(scanner);
    scanner.at++;
  } else {
    return marker === '-----END PGP SIGNATURE-----';
  }
  return true;
};

function enterSignedPart(scanner: Scanner): void {
  if (scanner.signature === 'none') for (const index of scanner.entries.keys()) scanner.flagUnsigned(index);
  scanner.signature = 'inside';
  scanner.notes.add(t('The signature was not checked.'));
}

function skipWhile(scanner: Scanner, belongs: (line: string) => boolean): void {
  while (scanner.at + 1 < scanner.lines.length && belongs(scanner.text(scanner.at + 1))) scanner.at++;
}
