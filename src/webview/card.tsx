import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { escapeControls } from '../common/text';
import type { HashesBody, ItemView } from '../present/panel/view';
import { BannerLine } from './controls';
import { Frame } from './frame';
import { DifferenceView, HashLineView } from './hashes';
import { send } from './host';

export function CardView({ item, body }: { item: ItemView; body: HashesBody }): JSX.Element {
  const { id } = item;
  const [typed, setTyped] = useState(body.expected);
  const unechoed = useRef<string[]>([]);
  // The extension sends back what the user enters, sometimes after the user has entered more. Ignore those copies, and
  // apply only the changes that the extension made itself.
  useEffect(() => {
    const echo = unechoed.current.indexOf(body.expected);
    unechoed.current.splice(0, echo < 0 ? Infinity : echo + 1);
    if (echo < 0) setTyped(body.expected);
  }, [body.expected]);

  return (
    <Frame item={item}>
      <div class={`digests ${body.isOutOfDate ? 'stale' : ''}`}>
        {body.lines.map((line) => (
          <HashLineView key={line.algorithm} id={id} line={line} />
        ))}
      </div>
      <input
        type="text"
        class={`expected ${typed === body.expected ? '' : 'unjudged'}`}
        spellcheck={false}
        value={typed}
        placeholder={t('Paste the expected hash')}
        aria-label={t('Expected hash of {0}', escapeControls(item.title))}
        aria-invalid={body.comparison?.tone === 'bad'}
        onInput={({ currentTarget: { value } }) => {
          setTyped(value);
          unechoed.current.push(value);
          send({ type: 'expect', id, text: value });
        }}
      />
      <div role="status">{body.comparison && <BannerLine id={id} banner={body.comparison} />}</div>
      {body.difference && <DifferenceView {...body.difference} />}
    </Frame>
  );
}
