import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { LensUpdates } from '../../../../src/editor/inline/lens-updates';

/** Stands for an editor that asks for the lenses once no event has come for `pause` milliseconds. */
function editorWith(pause: number) {
  const editor = { current: 'OK', shown: 'OK', events: 0, pending: undefined };
  const updates = new LensUpdates(() => {
    editor.events++;
    clearTimeout(editor.pending);
    editor.pending = setTimeout(() => {
      updates.stopWaiting();
      editor.shown = editor.current;
    }, pause);
  });
  const change = (title: string, isProgress = false) => {
    editor.current = title;
    updates.onChange(isProgress);
  };
  return { editor, change };
}

function pass(milliseconds: number) {
  for (let time = 0; time < milliseconds; time += 10) mock.timers.tick(10);
}

function withFakeTime(test: () => void) {
  return () => {
    mock.timers.enable({ apis: ['setTimeout'] });
    try {
      test();
    } finally {
      mock.timers.reset();
    }
  };
}

describe('updates of the line on top of a checksum file', () => {
  for (const pause of [250, 900, 1500, 3000])
    it(
      `replace an OK during a long check, in an editor that waits for a pause of ${pause} ms`,
      withFakeTime(() => {
        const { editor, change } = editorWith(pause);
        for (let percent = 0; percent < 80; percent++) {
          change(`Checking ${percent}%`, true);
          pass(100);
        }
        assert.match(editor.shown, /^Checking/);
        change('Failed');
        pass(8000);
        assert.equal(editor.shown, 'Failed');
      }),
    );

  it(
    'are repeated if the editor drops one',
    withFakeTime(() => {
      const { editor, change } = editorWith(250);
      change('Failed');
      pass(100);
      clearTimeout(editor.pending);
      pass(1500);
      assert.equal(editor.shown, 'Failed');
    }),
  );

  it(
    'stop if the editor never asks, and start again at the next change',
    withFakeTime(() => {
      const { editor, change } = editorWith(1e9);
      change('Failed');
      pass(60_000);
      const { events } = editor;
      pass(60_000);
      assert.equal(editor.events, events);
      change('OK');
      pass(20);
      assert.equal(editor.events, events + 1);
    }),
  );
});
