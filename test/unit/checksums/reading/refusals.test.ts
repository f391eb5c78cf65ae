import assert from 'node:assert/strict';
import { sha256 } from '../../../support/files';
import { check } from '../../../support/verifying';

const A = sha256('abc');

describe('a file that Hashwright does not read', () => {
  for (const [name, text, says] of [
    ['package-lock.json', JSON.stringify({ 'a.txt': A }), /lock file/],
    ['Cargo.lock', `[[package]]\nname = "a.txt"\nchecksum = "${A}"\n`, /lock file/],
    ['yarn.lock', `a.txt@1:\n  integrity sha256-${A}\n`, /lock file/],
    ['requirements.txt', `a==1.0 \\\n    --hash=sha256:${A}\n`, /lock file/],
    ['.MTREE', '', /mtree/],
    ['spec', `#mtree\n./a.txt time=1.0 size=3 sha256digest=${A}\n`, /mtree/],
    ['dump.txt', `/usr/a.txt 3 1700000000 ${A} 0100644 root root 0 0 0 X\n`, /rpm --dump/],
  ] as const)
    it(`is refused by what it is: ${name}`, async () => {
      const { verdict, entries, problems } = await check(text, {}, name);
      assert.deepEqual([verdict, entries, problems.length], ['incomplete', [], 1]);
      assert.match(problems[0].message, says);
    });
});
