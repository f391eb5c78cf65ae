import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { escapeControls } from '../common/text';
import type { SignatureView } from '../present/panel/view';
import { ActionButton, Icon, Notes } from './controls';

/** Shows who signed. This is separate from whether the files match. */
export function SignatureBlock({ id, signature }: { id: string; signature: SignatureView }): JSX.Element {
  const { tone, icon, headline, advice, details, signers, action } = signature;
  return (
    <div class={`signature ${tone}`}>
      <Icon name={icon} />
      <div>
        <p class="headline">{escapeControls(headline)}</p>
        {advice !== undefined && <p>{advice}</p>}
        <Notes notes={details} />
        {action && <ActionButton id={id} action={action} />}
        {signers.length > 0 && (
          <details open={signature.showsSigners}>
            <summary>{t('All {0} signers', signers.length)}</summary>
            <ul class="signers" tabIndex={0} aria-label={t('All {0} signers', signers.length)}>
              {signers.map((signer, index) => (
                <li class={signer.tone} key={index}>
                  <Icon name={signer.icon} />
                  <div>
                    <p>{escapeControls(signer.text)}</p>
                    <Notes notes={signer.notes} />
                  </div>
                  {signer.action && <ActionButton id={id} action={signer.action} look="link" />}
                </li>
              ))}
            </ul>
          </details>
        )}
      </div>
    </div>
  );
}
