import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { AgainButton, Icon } from './controls';
import type { Banner, Tone } from './messages';
import { TONE_ICONS } from './statuses';

export type Outcome = 'matches' | 'differs' | 'changed' | 'unchecked' | 'void';

const TONES: Record<Outcome, Tone> = {
  matches: 'good',
  differs: 'bad',
  changed: 'warning',
  unchecked: 'warning',
  void: 'bad',
};

export function inOneWord(outcome: Outcome): Banner {
  const words = {
    matches: t('Matches'),
    differs: t('Differs'),
    changed: t('Changed since it was checked'),
    unchecked: t('Not checked'),
    void: t('Not to be trusted'),
  };
  return { tone: TONES[outcome], text: words[outcome] };
}

/** One file's verdict, in large words. */
export function Verdict({ id, outcome, sentence }: { id: string; outcome: Outcome; sentence: string }): JSX.Element {
  const { tone, text } = inOneWord(outcome);
  return (
    <div class={`verdict ${tone}`} role="status">
      <Icon name={outcome === 'changed' ? 'sync' : TONE_ICONS[tone]} />
      <div>
        <p class="word">{text}</p>
        <p>{sentence}</p>
      </div>
      {outcome === 'changed' && <AgainButton id={id} />}
    </div>
  );
}

export function doNotUse(): string {
  return t(
    'Do not use this file. Download it again, or take it from a backup. If it still differs, tell whoever published it.',
  );
}
