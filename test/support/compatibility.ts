// Compares today's output with a release's. Sentences for people may be reworded, and keys may be added.
import assert from 'node:assert/strict';

/** JSON keys whose value, if it is text or a list of text, is written for people. */
const SENTENCE_KEYS = ['summary', 'note', 'notes', 'message', 'findings', 'error', 'label', 'purpose'];
/** JSON keys whose text differs from one run to the next. */
const VOLATILE_KEYS = ['stamp', 'identity', 'ModTime'];

/**
 * The commands that print sentences on standard output, and the part of a line there that programs rely on. Every
 * line that another command prints is a result line.
 */
const RESULT_LINES: [command: RegExp, part: RegExp][] = [
  [/^compare /, /^(?:same|different|moved|only in \S+): .*/],
  [/^duplicates /, /^ {2}.+/],
  [/^tree (?:locate|verify-range|repair) /, /^(?:(?:bad|unknown|tree|lacking) \d+-\d+ .*|Repaired:|Incomplete:)/],
  [/^create (?!.*(?:-o|--output) -(?: |$))/, /^$/],
];
/** As in `a.txt: UNREADABLE (This is a folder.)`. */
const NOTE_AFTER_STATUS = /(: [A-Z][A-Z ]+) \(.+\)$/;

export interface Printed {
  command: string;
  status: number;
  /** A command has one of these three. Output that is not text is given by its SHA-256. */
  stdout?: string;
  json?: unknown;
  stdoutSha256?: string;
  stderr: string;
}

export function assertSameOutput(actual: Printed, released: Printed) {
  assertIncludes(resultsOf(actual), resultsOf(released));
  const now = messagesOf(actual);
  const then = messagesOf(released);
  assert.deepEqual(now.verdicts, then.verdicts, `${released.command}:\n${actual.stderr}`);
  assertOffers(now.locations, then.locations, `${released.command}:\n${actual.stderr}`);
  // A failing run may print new messages, unless it was told to print nothing.
  const mayAddMessages = released.status !== 0 && !released.command.includes('--status');
  if (released.stderr !== '') assert.notEqual(actual.stderr, '', released.command);
  else if (!mayAddMessages) assert.equal(actual.stderr, '', released.command);
}

/** For the results of the API and of the sidecar. */
export function assertSameValue(actual: unknown, released: unknown) {
  assertIncludes(withoutSentences(actual), withoutSentences(released));
}

/** As `deepEqual`, but an object in `actual` may have more keys. */
export function assertIncludes(actual: unknown, expected: unknown) {
  assert.deepEqual(withKeysOf(expected, actual), expected);
}

export function assertOffers(offered: string[], promised: string[], context = '') {
  const lacking = promised.filter((name) => !offered.includes(name));
  assert.deepEqual(lacking, [], `No longer there: ${lacking.join(', ')}\n${context}`);
}

function withKeysOf(expected, actual) {
  if (Array.isArray(actual)) return actual.map((item, index) => withKeysOf(expected?.[index], item));
  if (!(actual instanceof Object && expected instanceof Object) || Array.isArray(expected)) return actual;
  return Object.fromEntries(Object.keys(expected).map((key) => [key, withKeysOf(expected[key], actual[key])]));
}

/** A sentence keeps its key and its type, so a program that reads it still finds it. */
function withoutSentences(value, key = '') {
  const isText = (item: unknown) => typeof item === 'string' && item !== '';
  if ([...SENTENCE_KEYS, ...VOLATILE_KEYS].includes(key) && isText(value)) return '(any text)';
  if (SENTENCE_KEYS.includes(key) && Array.isArray(value) && value.every(isText)) return '(any list of text)';
  if (Array.isArray(value)) return value.map((item) => withoutSentences(item, key === 'stamps' ? 'stamp' : ''));
  if (!(value instanceof Object)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutSentences(item, key)]));
}

function resultsOf({ command, status, stdout, json, stdoutSha256 }: Printed) {
  const [, resultPart = /.*/s] = RESULT_LINES.find(([pattern]) => pattern.test(command)) ?? [];
  const lines = stdout
    ?.split('\n')
    .flatMap((line) => (line === '' ? line : (resultPart.exec(line)?.[0] ?? [])))
    .map((line) => line.replace(NOTE_AFTER_STATUS, '$1 (any text)'));
  return { command, status, lines, json: withoutSentences(json), stdoutSha256 };
}

/** From lines such as `hashwright: SUMS:4: Not an entry.` and `hashwright: SUMS: FAILED: 1 file differs`. */
function messagesOf({ command, stderr }: Printed) {
  const operands = command.split(' ');
  const verdicts: string[] = [];
  const locations: string[] = [];
  for (const [, name, line = '', verdict] of stderr.matchAll(/^hashwright: (\S+?)(:\d+)?: (?:([A-Z]{2,}): )?/gm)) {
    if (!operands.includes(name)) continue;
    locations.push(name + line);
    if (verdict) verdicts.push(`${name}: ${verdict}`);
  }
  return { verdicts, locations };
}
