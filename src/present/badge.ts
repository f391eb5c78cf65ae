// A file's badge in the Explorer.
import { t } from '@vscode/l10n';
import type { Mark } from '../freshness/marks';

export function viewOfBadge(mark: Mark): { symbol: string; tooltip: string; isAlarming: boolean } {
  switch (mark) {
    case 'matches':
      return { symbol: '✓', tooltip: t('Matches its checksum'), isAlarming: false };
    case 'differs':
      return { symbol: '✗', tooltip: t('Does not match its checksum or signature'), isAlarming: true };
    case 'changed':
      return { symbol: '↻', tooltip: t('Changed since it was checked.'), isAlarming: false };
  }
}
