import assert from 'node:assert/strict';
import { fitted } from '../../../src/webview/fitting';

describe('a name in a narrow column', () => {
  const fit = (name: string, width: number) => fitted(name, width, (text) => [...text].length);

  it('loses its middle, and never half of a character', () => {
    assert.deepEqual(
      [fit('ubuntu-24.04.1-live-server-part7.iso', 19), fit('a.txt', 5), fit('😀'.repeat(9), 4)],
      ['ubuntu…er-part7.iso', 'a.txt', '😀…😀😀'],
    );
  });
});
