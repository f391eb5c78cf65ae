import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { unique } from '../common/collections';
import { compare, judgeKnown, rowLabel, type Comparison } from '../digests/comparison';
import { BannerLine } from './controls';
import { Difference, DigestRow } from './digest-rows';
import { iconForFile } from './file-icons';
import { changedSince, Frame } from './frame';
import { send } from './host';
import type { Card, Tone } from './messages';
import type { State } from './store';
import { doNotUse, Verdict } from './verdict';

const TONES: Record<Comparison['state'], Tone> = {
  matches: 'good',
  differs: 'bad',
  changed: 'warning',
  unchecked: 'warning',
  open: 'quiet',
};

export function CardView({ card, store }: { card: Card; store: Readonly<State> }): JSX.Element {
  const [expected, setExpected] = useState(card.expected);
  const unechoed = useRef<string[]>([]);
  // The extension echoes what was typed, which by then may be behind the field. Only its own changes are taken.
  useEffect(() => {
    const echo = unechoed.current.indexOf(card.expected);
    unechoed.current.splice(0, echo < 0 ? Infinity : echo + 1);
    if (echo < 0) setExpected(card.expected);
  }, [card.expected]);

  const judgement = judgeKnown(card, expected);
  const comparison = judgement && compare(card, judgement);
  const verdict =
    comparison && comparison.state !== 'changed' ? { tone: TONES[comparison.state], text: comparison.text } : undefined;
  const judged = judgement && 'algorithm' in judgement && !card.isStale ? judgement : undefined;
  const actual = judged && card.digests[judged.algorithm];
  const icon = { file: iconForFile(card.title), text: 'symbol-text', folder: 'folder' }[card.source];
  const outcome =
    card.isVerification && (comparison?.state === 'matches' || comparison?.state === 'differs')
      ? comparison.state
      : undefined;
  const advice =
    outcome === 'differs' ? doNotUse() : t('If you trust the place that the hash came from, you can use the file.');
  return (
    <Frame
      lead={outcome && <Verdict id={card.id} outcome={outcome} sentence={advice} />}
      item={card}
      icon={icon}
      size={card.size}
      verdict={verdict}
      withdrawal={card.isStale ? changedSince() : undefined}
    >
      <div class={`digests ${card.isStale ? 'stale' : ''}`}>
        {unique([...card.algorithms, ...(judged ? [judged.algorithm] : [])]).map((algorithm) => (
          <DigestRow
            key={algorithm}
            address={{ id: card.id, algorithm }}
            label={rowLabel(card, algorithm)}
            digest={card.digests[algorithm]}
            reason={card.reasons[algorithm] ?? (card.phase === 'running' ? undefined : '—')}
            mark={actual && algorithm === judged.algorithm ? (judged.outcome === 'match' ? 'good' : 'bad') : undefined}
            store={store}
          />
        ))}
      </div>
      <input
        type="text"
        class="expected"
        spellcheck={false}
        value={expected}
        placeholder={t('Paste the expected hash')}
        aria-label={t('Expected hash of {0}', card.title)}
        aria-invalid={verdict?.tone === 'bad'}
        onInput={({ currentTarget: { value } }) => {
          setExpected(value);
          unechoed.current.push(value);
          send({ type: 'expect', id: card.id, text: value });
        }}
      />
      <div role="status">{verdict && <BannerLine {...verdict} />}</div>
      {judged?.outcome === 'mismatch' && actual && (
        <Difference algorithm={judged.algorithm} expected={judged.expected} actual={actual} store={store} />
      )}
    </Frame>
  );
}
