import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { visible } from '../common/text';
import { labelOf } from '../digests/catalogue';
import { Difference } from './digest-rows';
import { iconForFile } from './file-icons';
import { Frame } from './frame';
import { send } from './host';
import type { Check } from './messages';
import type { State } from './store';
import { doNotUse, inOneWord, Verdict, type Outcome } from './verdict';

/** The answer to "is this download right?": the verdict, where it comes from, and what to do next. */
export function CheckView({ check, store }: { check: Check; store: Readonly<State> }): JSX.Element {
  const { id, result, title, isStale } = check;
  const words = result && wordsFor(check, result);
  const entry = result?.entry;
  return (
    <Frame
      item={check}
      icon={iconForFile(title)}
      size={check.size}
      verdict={words && inOneWord(words.outcome)}
      lead={words && <Verdict id={id} {...words} />}
    >
      {result && (
        <div class={`facts ${isStale ? 'stale' : ''}`}>
          {!result.isInName && result.listPath !== '' && (
            <p class="fact">
              <span class="label">{labelOfSource(result)}</span>
              <span>
                <button class="link" onClick={() => send({ type: 'open', id, row: 0 })}>
                  {entry ? t('{0}, line {1}', visible(result.listName), entry.line + 1) : visible(result.listName)}
                </button>
                {entry && <span class="note"> · {labelOf(entry.algorithm)}</span>}
              </span>
            </p>
          )}
          {entry?.actual !== undefined && (
            <Difference algorithm={entry.algorithm} expected={entry.expected} actual={entry.actual} store={store} />
          )}
        </div>
      )}
      {words?.advice !== undefined && <p class="advice">{words.advice}</p>}
      {check.hasTree && !isStale && (
        <button class="button" onClick={() => send({ type: 'locateDamage', id })}>
          {t('Locate Damage')}
        </button>
      )}
    </Frame>
  );
}

function labelOfSource({ isBySignature, entry }: NonNullable<Check['result']>): string {
  if (isBySignature) return t('Signature');
  return entry ? t('Listed in') : t('Checksum file');
}

function wordsFor(
  { title, isStale, signature, hasTree, changed = [] }: Check,
  { verdict, listName, listPath, isBySignature, isInName, isListVoid }: NonNullable<Check['result']>,
): { outcome: Outcome; sentence: string; advice?: string } {
  const [name, list] = [visible(title), visible(listName)];
  if (isStale)
    return {
      outcome: 'changed',
      sentence: t('The result below no longer holds. Changed: {0}', visible(changed.join(', '))),
    };
  if (verdict === 'ok' && signature?.trusted)
    return {
      outcome: 'matches',
      sentence: t('Signed by {0}, and your file matches.', visible(signature.trusted.name)),
    };
  if (listPath === '')
    return {
      outcome: 'unchecked',
      sentence: t('No checksum file beside {0} lists it', name),
      advice: t("Copy the hash from the publisher's page and use Verify File Against a Hash."),
    };
  if (isListVoid)
    return {
      outcome: 'void',
      sentence: t('{0} is the file that {1} describes, but {1} cannot be relied on.', name, list),
    };
  if (isBySignature && verdict === 'failed')
    return { outcome: 'differs', sentence: t('{0} is not the file that {1} signs.', name, list) };
  if (isBySignature)
    return {
      outcome: signature?.tone === 'bad' ? 'void' : 'unchecked',
      sentence: t('No trusted signature covers {0}.', name),
    };
  if (isInName && verdict === 'ok')
    return {
      outcome: 'matches',
      sentence: t('It matches {0}.', list),
      advice: t('A CRC shows accidents, but not forgery.'),
    };
  if (isInName && verdict === 'incomplete')
    return { outcome: 'unchecked', sentence: t('It could not be checked against {0}.', list) };
  switch (verdict) {
    case 'ok':
      return {
        outcome: 'matches',
        sentence: t('{0} is exactly the file that {1} describes.', name, list),
        ...(!signature?.advice && {
          advice: t('If you trust the place that {0} came from, you can use the file.', list),
        }),
      };
    case 'failed':
      return {
        outcome: 'differs',
        sentence: t('{0} is not the file that {1} describes.', name, list),
        advice: hasTree
          ? t('Its integrity tree can tell which parts are damaged, and mend them from other copies.')
          : doNotUse(),
      };
    case 'incomplete':
      return {
        outcome: 'unchecked',
        sentence: t('{0} could not be checked against {1}.', name, list),
        advice: t(
          "Download the checksum file again, or copy the hash from the publisher's page and use Verify File Against a Hash.",
        ),
      };
  }
}
