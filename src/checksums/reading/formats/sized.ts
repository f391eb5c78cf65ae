// Formats whose lines begin with a decimal number.
import { t } from '@vscode/l10n';
import { unsupportedAlgorithmMessage } from '../../../digests/catalogue';
import { spanOf } from '../checksum-text';
import type { Format } from './format';

/** The output of `md5deep -z`. */
export const md5deep: Format = {
  name: 'md5deep',
  read(line, at) {
    const match = /^ *(\d+) {2}([0-9a-f]{32,}) {2}(.+)$/d.exec(line);
    if (!match) return undefined;
    const rawEntry = { size: spanOf(match, 1, at), digest: spanOf(match, 2, at), name: spanOf(match, 3, at) };
    return { rawEntries: [rawEntry], nameSeparation: 'clear' };
  },
};

/** `SUM SIZE NAME`, from `sum` and `cksum`. It is recognized only to report that it is not supported. */
export const sum: Format = {
  name: 'sum',
  read(line) {
    const [, value, name = ''] = /^(\d{1,10}) {1,12}\d+ (\S.*)$/.exec(line) ?? [];
    if (value === undefined || /[0-9a-f]{32}/i.test(name) || (value.length < 5 && !/^\S+\.\w+$/.test(name)))
      return undefined;
    if (value.length > 5) return { problem: unsupportedAlgorithmMessage('POSIX cksum') };
    return {
      problem: t('This is a 16-bit checksum from the BSD or System V sum command, which Hashwright does not support.'),
    };
  },
};
