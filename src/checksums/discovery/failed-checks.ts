// Handles logs of failed checks. Such a log also contains the hash of the damaged file, which must not make that file
// pass.
import type { Entry } from '../reading/entry';
import type { ChecksumList } from '../reading/list';
import { withChanges } from '../reading/merging';

const EXPECTED = /\b(?:expect(?:ed|ing|s)|want(?:ed)?|specified|stored|recorded)\b/i;
const ACTUAL = /\b(?:actual|got|computed|calculated|received|found|obtained|observed)\b/i;
const FAILURE = /\b(?:failed|failure|mismatch\w*|not match|differs)\b|n't match|!=/i;
/** Matches conditional words. Instructions such as "if the check failed" mention a failure without reporting one. */
const CONDITION = /\b(?:if|when|unless|should|otherwise|in case)\b/i;
/** The maximum distance between a failure message and a hash, in lines. */
const MAX_FAILURE_DISTANCE = 3;
const MAX_LABEL_LENGTH = 80;

/** Removes each hash that may be the actual result of a failed check, unless it is labelled as the expected value. */
export function withoutActualHashes(list: ChecksumList, isProse: boolean): ChecksumList {
  const { lines } = list;
  const isComparison = lines.some((line) => EXPECTED.test(line)) && lines.some((line) => ACTUAL.test(line));
  const reportsFailure = (line = ''): boolean => FAILURE.test(line) && !CONDITION.test(line);
  const isNearFailure = (line: number): boolean => {
    for (let at = Math.max(0, line - MAX_FAILURE_DISTANCE); at <= line + MAX_FAILURE_DISTANCE; at++)
      if (reportsFailure(lines.at(at)?.slice(0, 4096))) return true;
    return false;
  };
  const mayBeActual = ({ digestSpan: { line, start, end } }: Entry, hasName: boolean): boolean => {
    if (hasName && !isProse) return false;
    const text = lines.at(line) ?? '';
    const before = text.slice(Math.max(0, start - MAX_LABEL_LENGTH), start).replace(/.*[\w+/]{32}/s, '');
    const label = before + (/^\W{0,3}\([a-z ]+\)/i.exec(text.slice(end, end + MAX_LABEL_LENGTH))?.[0] ?? '');
    if (ACTUAL.test(label) && isComparison) return true;
    if (EXPECTED.test(label)) return false;
    return (isComparison && !hasName) || isNearFailure(line);
  };

  const keep = (entry: Entry): Entry | undefined =>
    mayBeActual(entry, entry.extras?.pin?.skip?.kind !== 'unnamed') ? undefined : entry;
  const unnamed = (list.unnamed ?? []).map((group) => group.filter((entry) => !mayBeActual(entry, false)));
  return {
    ...list,
    entries: withChanges(list.entries, keep, lines),
    unnamed: unnamed.filter((group) => group.length > 0),
  };
}
