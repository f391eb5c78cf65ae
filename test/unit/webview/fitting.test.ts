import assert from 'node:assert/strict';
import { truncateMiddle, truncateName } from '../../../src/webview/fitting';

describe('a name in a narrow column', () => {
  const fit = (name: string, width: number) => truncateMiddle(name, width, (text) => [...text].length);

  it('keeps its middle if that is all that tells it from the next row', () => {
    const nameOf = (day: number) => `customer-backup-2026-12-${day}-nightly-full-encrypted.tar.gz`;
    assert.match(
      truncateName(nameOf(24), [nameOf(25)], 24, (text) => text.length),
      /^…2026-12-24-nightly/,
    );
  });

  it('loses its middle, and never half of a character', () => {
    assert.deepEqual(
      [fit('ubuntu-24.04.1-live-server-part7.iso', 19), fit('a.txt', 5), fit('😀'.repeat(9), 4)],
      ['ubuntu…er-part7.iso', 'a.txt', '😀…😀😀'],
    );
  });
});
