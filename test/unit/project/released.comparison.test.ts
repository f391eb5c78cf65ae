// The comparison with a release lets sentences change, and nothing else.
import assert from 'node:assert/strict';
import { assertSameOutput, type Printed } from '../../support/compatibility';

const LINES: Printed = {
  command: 'check SUMS',
  status: 1,
  stdout: 'a: OK\nb: UNREADABLE (This is a folder.)\n',
  stderr: 'hashwright: SUMS:3: Not an entry.\nhashwright: SUMS: Format: GNU.\nhashwright: SUMS: FAILED: 1 differs\n',
};
const AS_JSON: Printed = {
  command: 'check --json SUMS',
  status: 0,
  json: { verdict: 'ok', summary: '1 matches', entries: [{ line: 1, status: 'ok', note: 'Renamed.' }], notes: [] },
  stderr: '',
};
const DAMAGE: Printed = {
  command: 'tree locate a',
  status: 1,
  stdout: 'bad 0-9 (10 bytes)\nThe file is damaged.\n',
  stderr: '',
};

/** The release's output, with one piece of its text replaced. */
type Change = [released: Printed, from: string, to: string];

const ALLOWED: Record<string, Change> = {
  "a line's note": [LINES, 'This is a folder.', 'Not a file (a folder)'],
  'a summary after its verdict word': [LINES, '1 differs', 'One file does not match.'],
  'a message': [LINES, 'Not an entry.', 'Check this line.'],
  'one note fewer': [LINES, 'hashwright: SUMS: Format: GNU.\\n', ''],
  'a summary in JSON': [AS_JSON, '1 matches', 'The file matches.'],
  'one more note in JSON': [AS_JSON, '"notes":[]', '"notes":["Read as UTF-8."]'],
  'a new key': [AS_JSON, '"line":1', '"line":1,"size":3'],
  'a sentence among result lines': [DAMAGE, 'The file is damaged.', 'Ten bytes are damaged.\\nRepair it.'],
};

const REFUSED: Record<string, Change> = {
  'an exit status': [LINES, '"status":1', '"status":2'],
  'the word of a result line': [LINES, 'UNREADABLE', 'ERROR'],
  'a result line fewer': [LINES, 'a: OK\\n', ''],
  'a sentence among the lines of check': [LINES, 'a: OK\\n', 'Checking.\\na: OK\\n'],
  'the verdict word': [LINES, 'SUMS: FAILED', 'SUMS: INCOMPLETE'],
  'the line of a problem': [LINES, 'SUMS:3', 'SUMS:2'],
  'a status value': [AS_JSON, '"status":"ok"', '"status":"matches"'],
  'the key of a sentence': [AS_JSON, '"summary"', '"headline"'],
  'the type of a sentence': [AS_JSON, '"notes":[]', '"notes":"None."'],
  'one more entry': [AS_JSON, '}],', '},{"line":2}],'],
  'a message from a pass that was silent': [AS_JSON, '"stderr":""', '"stderr":"Done."'],
  'a damaged range': [DAMAGE, '0-9', '0-10'],
};

function compare([released, from, to]: Change) {
  const text = JSON.stringify(released);
  if (!text.includes(from)) throw new Error(`There is no ${from} to replace.`);
  assertSameOutput(JSON.parse(text.replace(from, to)), released);
}

describe("the comparison with a release's output", () => {
  for (const [title, change] of Object.entries(ALLOWED)) it(`allows this change: ${title}`, () => compare(change));
  for (const [title, change] of Object.entries(REFUSED))
    it(`refuses this change: ${title}`, () => assert.throws(() => compare(change), assert.AssertionError));
});
