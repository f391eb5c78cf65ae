import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { displayDigest } from '../digests/encodings';
import { Icon, IconButton } from './controls';
import { send } from './host';
import { addressKey, type DigestAddress } from './messages';
import type { State } from './store';

/** A long BLAKE3 output is copied whole, but not drawn whole. */
const LONGEST_SHOWN = 1024;

interface Props {
  readonly address: DigestAddress;
  readonly label: string;
  readonly digest: string | null | undefined;
  readonly reason?: string | undefined;
  readonly mark?: 'good' | 'bad' | undefined;
  readonly store: Readonly<State>;
}

export function DigestRow({ address, label, digest, reason, mark, store }: Props): JSX.Element {
  const isCopied = store.notice?.copied === addressKey(address);
  const shown = digest && displayDigest(address.algorithm, digest, store.settings.isUpperCase);
  return (
    <div class={`digest-row ${mark ?? ''}`} role="group" aria-label={label}>
      <span class="label">{label}</span>
      {shown ? (
        <code>{shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}…` : shown}</code>
      ) : (
        <span class="reason">{reason ?? '…'}</span>
      )}
      <span class="row-actions">
        {mark && (
          <span class={`mark ${mark}`}>
            <Icon name={mark === 'good' ? 'pass-filled' : 'error'} /> {mark === 'good' ? t('matches') : t('differs')}
          </span>
        )}
        {shown && (
          <IconButton
            icon={isCopied ? 'check' : 'copy'}
            label={t('Copy {0}', label)}
            onClick={() => {
              send({ type: 'copy', ...address });
            }}
          />
        )}
        {shown && (
          <IconButton
            icon="ellipsis"
            label={t('Copy {0} as…', label)}
            onClick={() => {
              send({ type: 'copyAs', ...address });
            }}
          />
        )}
      </span>
    </div>
  );
}

/** Both digests, one above the other, with the characters that differ marked. */
export function Difference({
  algorithm,
  expected,
  actual,
  store,
}: {
  algorithm: string;
  expected: string;
  actual: string;
  store: Readonly<State>;
}): JSX.Element {
  const [wanted = '', found = ''] = [expected, actual].map((digest) =>
    displayDigest(algorithm, digest.slice(0, LONGEST_SHOWN), store.settings.isUpperCase),
  );
  const marked = (text: string, other: string): JSX.Element[] =>
    Array.from(text, (character, index) => (character === other[index] ? <>{character}</> : <mark>{character}</mark>));
  return (
    <div class="difference">
      <span class="label">{t('Expected')}</span>
      <code>{marked(wanted, found)}</code>
      <span class="label">{t('Actual')}</span>
      <code>{marked(found, wanted)}</code>
    </div>
  );
}
