import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { visible } from '../common/text';
import { labelOf } from '../digests/catalogue';
import { AgainButton, Icon } from './controls';
import { Difference } from './digest-rows';
import { iconForFile } from './file-icons';
import { Frame } from './frame';
import { send } from './host';
import type { Check, Tone } from './messages';
import { TONE_ICONS } from './statuses';
import type { State } from './store';

/** The answer to "is this download right?": the verdict, where it comes from, and what to do next. */
export function CheckView({ check, store }: { check: Check; store: Readonly<State> }): JSX.Element {
  const { id, result, title, isStale } = check;
  const words = result && wordsFor(check, result);
  const entry = result?.entry;
  const verdict = words && (
    <div class={`verdict ${words.tone}`} role="status">
      <Icon name={isStale ? 'sync' : TONE_ICONS[words.tone]} />
      <div>
        <p class="word">{words.text}</p>
        <p>{words.sentence}</p>
      </div>
      {isStale && <AgainButton id={id} />}
    </div>
  );
  return (
    <Frame item={check} icon={iconForFile(title)} size={check.size} verdict={words} lead={verdict}>
      {result && (
        <div class={`facts ${isStale ? 'stale' : ''}`}>
          <p class="fact">
            <span class="label">{t('Listed in')}</span>
            <span>
              <button class="link" onClick={() => send({ type: 'open', id, row: 0 })}>
                {entry ? t('{0}, line {1}', visible(result.listName), entry.line + 1) : visible(result.listName)}
              </button>
              {entry && <span class="note"> · {labelOf(entry.algorithm)}</span>}
            </span>
          </p>
          {entry?.actual !== undefined && (
            <Difference algorithm={entry.algorithm} expected={entry.expected} actual={entry.actual} store={store} />
          )}
        </div>
      )}
      {words?.advice !== undefined && <p class="advice">{words.advice}</p>}
    </Frame>
  );
}

function wordsFor(
  { title, isStale }: Check,
  { verdict, listName }: NonNullable<Check['result']>,
): { tone: Tone; text: string; sentence: string; advice?: string } {
  const [name, list] = [visible(title), visible(listName)];
  if (isStale) {
    const sentence = t('{0} or {1} is no longer as it was, so the result below does not hold.', name, list);
    return { tone: 'warning', text: t('Changed since it was checked'), sentence };
  }
  switch (verdict) {
    case 'ok':
      return {
        tone: 'good',
        text: t('Matches'),
        sentence: t('{0} is exactly the file that {1} describes.', name, list),
        advice: t('If you trust the place that {0} came from, you can use the file.', list),
      };
    case 'failed':
      return {
        tone: 'bad',
        text: t('Differs'),
        sentence: t('{0} is not the file that {1} describes.', name, list),
        advice: t(
          'Do not use this file. Download it again, or take it from a backup. If it still differs, tell whoever published it.',
        ),
      };
    case 'incomplete':
      return {
        tone: 'warning',
        text: t('Not checked'),
        sentence: t('{0} could not be checked against {1}.', name, list),
        advice: t(
          "Download the checksum file again, or copy the hash from the publisher's page and use Verify File Against a Hash.",
        ),
      };
  }
}
