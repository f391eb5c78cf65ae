import assert from 'node:assert/strict';
import { readBytes, readRange, readSeed } from '../../../src/digests/bytes';

describe('typed values', () => {
  it('reads keys, and names the fault without quoting them', () => {
    assert.deepEqual([...readBytes('0x01 FF', 'hex')], [1, 255]);
    assert.deepEqual([...readBytes('_-8', 'base64')], [255, 239]);
    assert.throws(() => readBytes('abc', 'hex'), /odd/);
    assert.throws(
      () => readBytes('secret', 'hex'),
      (error: Error) => /not valid hex/.test(error.message) && !error.message.includes('secret'),
    );
    assert.throws(() => readBytes('a!', 'base64'), /not valid Base64/);
  });

  it('reads seeds of 64 bits and no more', () => {
    assert.equal(readSeed('0xffffffffffffffff'), '18446744073709551615');
    for (const text of ['18446744073709551616', '-1', '1.5', '']) assert.throws(() => readSeed(text), /whole number/);
  });

  it('reads ranges', () => {
    assert.deepEqual(['0-1023', '4M+512', '0x10-'].map(readRange), [
      { start: 0, length: 1024 },
      { start: 4 << 20, length: 512 },
      { start: 16 },
    ]);
    for (const text of ['5-4', '5', '-5', '5+', 'a-b']) assert.throws(() => readRange(text), /Write a range/);
  });
});
