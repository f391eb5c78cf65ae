import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import type { Difference, HashLine } from '../present/panel/view';
import { Icon, IconButton } from './controls';
import { send } from './host';
import { digestRefKey, type DigestRef } from './messages';
import { state } from './store';

/** One hash, with its label and copy buttons. `row` is set if the hash belongs to a table. */
export function HashLineView({ id, row, line }: { id: string; row?: number; line: HashLine }): JSX.Element {
  const { algorithm, label, text, reason, mark } = line;
  const address = { id, algorithm, row };
  return (
    <div class={`digest-row ${mark?.tone ?? ''}`} role="group" aria-label={label}>
      <span class="label">{label}</span>
      {text === undefined ? <span class="reason">{reason}</span> : <code>{text}</code>}
      <span class="row-actions">
        {mark && (
          <span class={`mark ${mark.tone}`}>
            <Icon name={mark.icon} /> {mark.text}
          </span>
        )}
        {text !== undefined && !line.isOfContent && (
          <>
            <CopyButton address={address} label={t('Copy {0}', label)} />
            <IconButton
              icon="ellipsis"
              label={t('Copy {0} as…', label)}
              onClick={() => send({ type: 'copyAs', ...address })}
            />
          </>
        )}
      </span>
    </div>
  );
}

export function CopyButton({
  address,
  ...props
}: {
  address: DigestRef;
  label: string;
  tabIndex?: number;
}): JSX.Element {
  const isCopied = state.notice?.copied === digestRefKey(address);
  return (
    <IconButton icon={isCopied ? 'check' : 'copy'} onClick={() => send({ type: 'copy', ...address })} {...props} />
  );
}

/** Shows the two hashes one above the other, and highlights the characters that differ. */
export function DifferenceView({ expected, actual }: Difference): JSX.Element {
  const marked = (text: string, other: string): JSX.Element[] =>
    Array.from(text, (character, index) => (character === other[index] ? <>{character}</> : <mark>{character}</mark>));
  return (
    <div class="difference">
      <span class="label">{t('Expected')}</span>
      <code>{marked(expected, actual)}</code>
      <span class="label">{t('Actual')}</span>
      <code>{marked(actual, expected)}</code>
    </div>
  );
}
