import { t } from '@vscode/l10n';
import type { Dialect } from '../scanner';

/** Lines that begin with a decimal number: `md5deep -z`, and the POSIX `cksum` that nothing can check. */
export const sized: Dialect = (line, scanner) => {
  const match = /^ *(\d+) {2}([0-9a-f]{32,}) {2}(.+)$/d.exec(line);
  if (match)
    return scanner.add({
      size: scanner.spanOf(match, 1),
      digest: scanner.spanOf(match, 2),
      name: scanner.spanOf(match, 3),
    });
  const isCksum = /^\d{6,10} \d+ \S/.test(line) && !scanner.isSfv;
  return (
    isCksum && scanner.problem(t('{0} is an algorithm that Hashwright recognises but does not offer.', 'POSIX cksum'))
  );
};
