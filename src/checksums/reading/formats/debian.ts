import { spanOf, type ChecksumText } from '../checksum-text';
import { forbidding } from '../name-codecs';
import { parseAlgorithmHint, type AlgorithmHint } from '../algorithm-hint';
import { wrongColumnsMessage, type Format, type LineParser } from './format';

const SECTION = /^(?:(MD5)Sum|(SHA1|SHA256|SHA512)|Checksums-(Sha\d+)|Files):\s*$/;
const ROW = /^ ([0-9a-fA-F]+) +(\d+) +(\S.*)$/d;
/** Matches a row under `Files:`, where a `.changes` file has a section and a priority before the name. */
const FILES_ROW =
  /^ ([0-9a-fA-F]+) +(\d+) +(?:[a-z-][\w/-]* (?:required|important|standard|optional|extra|-) (?=\S+$))?(\S.*)$/d;
const FIELD = /^(?!SHA|MD5)[A-Z][\w-]*:(?: |$)/;
const NAME_CODEC = forbidding(/\s/);

/** `Release`, `InRelease`, `.dsc` and `.changes`: a field for each algorithm, with indented `DIGEST SIZE NAME` rows. */
export const debian: Format = {
  name: 'Debian',
  read: (line, at, checksumText, implied) =>
    SECTION.test(line) && hasRows(checksumText, at) ? field(undefined)(line, at, checksumText, implied) : undefined,
};

/**
 * Checks whether the field on line `at` contains rows. Its first rows may be damaged, and must then be reported as
 * problems.
 */
function hasRows(checksumText: ChecksumText, at: number): boolean {
  if (/^ \S+ +\d+ +\S/.test(checksumText.text(at + 1))) return true;
  for (let next = at + 1; checksumText.text(next).startsWith(' '); next++)
    if (/^ [0-9a-f]{32,} +\d+ +\S/i.test(checksumText.text(next))) return true;
  return false;
}

/** Returns a parser for the lines of one field. They are rows if the field names an algorithm. */
function field(algorithmHint: AlgorithmHint | undefined, rows = ROW): LineParser {
  const next: LineParser = (line, at) => {
    const section = SECTION.exec(line);
    const named = section?.[1] ?? section?.[2] ?? section?.[3];
    if (section) return { next: field(parseAlgorithmHint(named ?? 'md5'), named === undefined ? FILES_ROW : ROW) };
    if (FIELD.test(line)) return { next: field(undefined) };
    if (!line.startsWith(' ') || line.trim() === '') return undefined;
    if (!algorithmHint) return /^ [0-9a-f]{32}/i.test(line) ? undefined : { next };
    const row = rows.exec(line);
    if (!row) return { problem: wrongColumnsMessage(), next };
    const digest = spanOf(row, 1, at);
    const size = spanOf(row, 2, at);
    const name = spanOf(row, 3, at);
    return { rawEntries: [{ digest, size, name, algorithmHint, nameCodec: NAME_CODEC }], next };
  };
  return next;
}
