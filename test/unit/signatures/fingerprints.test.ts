import assert from 'node:assert/strict';
import { readFingerprints } from '../../../src/signatures/fingerprints';

describe('a pasted fingerprint', () => {
  const PRINT = '0123456789ABCDEF00112233445566778899AABB';
  const inGroups = (width: number, separator: string) => PRINT.match(new RegExp(`.{${width}}`, 'g')).join(separator);

  it('is found as sites print it', () => {
    for (const text of [
      PRINT.toLowerCase(),
      `0x${PRINT}`,
      `Key fingerprint = ${inGroups(4, ' ').replace(' 4455', '  4455')}.`,
      inGroups(4, '\u00a0\u200b'),
      inGroups(2, ':'),
      `pub rsa4096 2012-05-11 [SC] ${PRINT} uid Someone (2012)`,
      `since 2012 ${inGroups(4, ' ')}`,
      `${'F'.repeat(40)} ${PRINT}`,
    ])
      assert.ok(readFingerprints(text).includes(PRINT), text);
  });

  it('is refused if any of it is missing', () => {
    for (const text of [PRINT.slice(1), PRINT.slice(-16), inGroups(4, ' ').slice(5), `${PRINT}0`, 'Ubuntu', ''])
      assert.throws(() => readFingerprints(text), /fingerprint/, text);
  });
});
