import { t } from '@vscode/l10n';
import { crcInName, mayBeNumber } from '../../digests/in-name';
import { emptyList } from '../load';
import { PLAIN } from '../reading/spellings';
import type { Companion } from './companion';

/** A file whose name holds its CRC-32 is its own list of one entry. */
export function companionInName(path: string, name: string): Companion | undefined {
  const { algorithm, digest } = crcInName(name) ?? {};
  if (!algorithm || digest === undefined) return undefined;
  const doubt = mayBeNumber(digest) && {
    ifDiffers: t('The digits in the name are not its CRC-32, but they may be a date or another number.'),
  };
  const entries = [
    {
      name,
      algorithm,
      expected: digest,
      isStated: true,
      written: digest,
      digestSpan: { line: 0, start: 0, end: 0 },
      nameSpan: undefined,
      firstLine: 0,
      lastLine: 0,
      spelling: PLAIN,
      extras: { ...doubt },
    },
  ];
  const signature = (): Promise<undefined> => Promise.resolve(undefined);
  return { path, isInName: true, entries, list: { ...emptyList(), entries }, state: undefined, signature };
}
