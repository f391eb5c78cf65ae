import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { unique } from '../common/collections';
import { judgeCard, rowLabel, verdictOf } from './card-verdict';
import { BannerLine } from './controls';
import { Difference, DigestRow } from './digest-rows';
import { iconForFile } from './file-icons';
import { Frame } from './frame';
import { send } from './host';
import type { Card } from './messages';
import type { State } from './store';

export function CardView({ card, store }: { card: Card; store: Readonly<State> }): JSX.Element {
  const [expected, setExpected] = useState(card.expected);
  const unechoed = useRef<string[]>([]);
  // The extension echoes what was typed, which by then may be behind the field. Only its own changes are taken.
  useEffect(() => {
    const echo = unechoed.current.indexOf(card.expected);
    unechoed.current.splice(0, echo < 0 ? Infinity : echo + 1);
    if (echo < 0) setExpected(card.expected);
  }, [card.expected]);

  const judgement = judgeCard(card, expected);
  const verdict = judgement && verdictOf(card, judgement);
  const judged = judgement && 'algorithm' in judgement && !card.isStale ? judgement : undefined;
  const actual = judged && card.digests[judged.algorithm];
  const icon = { file: iconForFile(card.title), text: 'symbol-text', folder: 'folder' }[card.source];
  const stale = card.isStale
    ? ({ tone: 'warning', text: t('The file has changed since it was read.') } as const)
    : undefined;
  return (
    <Frame item={card} icon={icon} size={card.size} verdict={stale ?? verdict ?? card.banner}>
      <div role="status">{stale && <BannerLine {...stale} />}</div>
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
