import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { visible } from '../common/text';
import { Icon } from './controls';
import { send } from './host';
import type { Item } from './messages';

/** More lines than this are folded. */
const MOST_OPEN = 4;

/** Who signed, apart from whether the files match. */
export function SignatureBlock({ item: { id, signature, isStale, kind } }: { item: Item }): JSX.Element | null {
  if (!signature || (isStale && kind !== 'table')) return null;
  if (isStale)
    return signature.trusted ? (
      <div class="signature warning">
        <Icon name="unverified" />
        <p class="headline">{t('The signature by {0} no longer covers it.', visible(signature.trusted.name))}</p>
      </div>
    ) : null;
  const { tone, icon, headline, advice, details, action } = signature;
  const lines = details.map((line, index) => (
    <p class="note" key={index}>
      {visible(line)}
    </p>
  ));
  return (
    <div class={`signature ${tone}`}>
      <Icon name={icon} />
      <div>
        <p class="headline">{visible(headline)}</p>
        {advice !== undefined && <p>{advice}</p>}
        {details.length <= MOST_OPEN ? (
          lines
        ) : (
          <details>
            <summary>{t('Details')}</summary>
            {lines}
          </details>
        )}
        {action && (
          <button class="button" onClick={() => send({ type: action.command, id })}>
            {action.title}
          </button>
        )}
      </div>
    </div>
  );
}
