import assert from 'node:assert/strict';
import path from 'node:path';
import { verify } from '../../../../src/verify';
import { DIALECTS } from '../../../support/dialects';
import { folderWith, sha256 } from '../../../support/files';
import { backend } from '../../../support/product';
import { policyOf, read } from '../../../support/verifying';

describe('dialects', () => {
  it('never passes a dialect in which a digest has lost, gained or garbled a character', async () => {
    // A good entry beside it is what lets other checkers pass.
    const good = `SHA256 (b.txt) = ${sha256('b')}\n`;
    const folder = folderWith({ 'a.txt': 'abc', 'b.txt': 'b' });
    const passed = [];
    for (const [dialect, [fileName, text]] of Object.entries(DIALECTS)) {
      const list = await read(text, fileName, folder);
      const entries = list.entries;
      const lines = list.lines.slice();
      for (const { line, start, end, endLine = line } of entries.map((entry) => entry.digestSpan)) {
        const whole = lines[line];
        const last = endLine === line ? end : lines[line].length;
        for (let column = start; column < last; column++) {
          if (!/[a-z\d]/i.test(whole[column])) continue;
          for (const slip of ['', '?', whole[column] === 'O' ? 'l' : 'O', whole[column].repeat(2)]) {
            const damaged = lines.with(line, whole.slice(0, column) + slip + whole.slice(column + 1)).join('\n');
            // Without its one letter, a CRC among other digests is a size.
            if (/ {2}\d{7} {2}/.test(damaged)) continue;
            for (const content of [`${damaged}\n${good}`, good + damaged]) {
              const list = await read(content, fileName, folder);
              if (list.problems.length > 0) continue;
              const chunks = [Buffer.from(content)];
              const target = { kind: 'checksumFile', path: path.join(folder, fileName), content: { chunks } } as const;
              const { verdict } = await verify(backend, target, policyOf({ ignoreMissing: true }));
              if (verdict === 'ok') passed.push(`${dialect}: ${content}`);
            }
          }
        }
      }
    }
    assert.ok(passed.length === 0, JSON.stringify(passed, undefined, 1));
  });
});
