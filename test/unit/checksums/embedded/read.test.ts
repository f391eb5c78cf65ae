import fc from 'fast-check';
import { embeddedDigestsParse } from '../../../support/arbitraries';

describe('the readers of digests inside other files', () => {
  it('take any text', () => fc.assert(embeddedDigestsParse, { seed: 18, numRuns: 3000 }));
});
