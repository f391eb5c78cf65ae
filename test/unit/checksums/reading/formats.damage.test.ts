import assert from 'node:assert/strict';
import path from 'node:path';
import { verify } from '../../../../src/verify';
import { DIALECTS } from '../../../support/dialects';
import { folderWith, sha256 } from '../../../support/files';
import { describeFile, TOOLS } from '../../../support/layouts';
import { backend } from '../../../support/product';
import { assertRun } from '../../../support/running';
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

describe('a damaged or stray line in the middle of a checksum file', () => {
  const files = ['a.bin', 'b.bin', 'c.bin', 'd.bin'].map((name) => describeFile(name, `content of ${name}`));
  const factsOf = ({ entries }) =>
    entries.map(({ name, algorithm, expected, extras }) => [name, algorithm.id, expected, extras?.size?.bytes]);
  const SLIPS = {
    'a garbled first character': (line: string) => `?${line.slice(1)}`,
    'a lost first character': (line: string) => line.slice(1),
    'a note before it': (line: string) => `Second batch\n${line}`,
  };

  it('is reported, or changes nothing about the entries after it', async () => {
    const changed = [];
    for (const [layout, [fileName, write]] of Object.entries(TOOLS)) {
      const clean = await read(write(files), fileName);
      const lines = clean.lines.slice();
      const at = clean.entries.find(({ name }) => name.endsWith('b.bin')).firstLine;
      for (const [slip, damage] of Object.entries(SLIPS)) {
        const list = await read(lines.with(at, damage(lines[at])).join('\n'), fileName);
        const ofLater = (facts) => JSON.stringify(facts.filter(([name]) => /[cd]\.bin$/.test(name)));
        if (list.problems.length === 0 && ofLater(factsOf(list)) !== ofLater(factsOf(clean)))
          changed.push(`${layout}, with ${slip}`);
      }
    }
    assert.deepEqual(changed, []);
  });

  it("is a problem in hashdeep's format, and the sizes after it still count", async () => {
    const [a, b] = files;
    const text = `%%%% HASHDEEP-1.0\n%%%% size,sha256,filename\nx,${a.sha256},a.bin\n999,${b.sha256},b.bin\n`;
    const folder = folderWith({ 'a.bin': 'content of a.bin', 'b.bin': 'content of b.bin', list: text });
    await assertRun(folder, ['check', 'list'], 1, /b\.bin: FAILED.*list:3: This row does not have the columns/s);
  });
});
