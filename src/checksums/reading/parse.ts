import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import type { Algorithm } from '../../digests/catalogue';
import type { Text } from './decode';
import type { ChecksumList } from './list';
import { DIALECTS } from './formats';
import { faultOfLookalike } from './lookalike';
import { Scanner } from './scanner';

export interface ParseOptions {
  /** The checksum file's own name, which may state the algorithm or the file that it is about. */
  readonly fileName: string;
  /** Overrules the file's name, but not a tag or a heading. */
  readonly algorithm?: Algorithm | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** No entry comes near this. Stopping here bounds what any pattern can cost on one line. */
const LONGEST_ENTRY = 1 << 15;

/** Every line ends up as an entry, a problem, or something known to be harmless. */
export async function parseChecksums(text: Text, { fileName, algorithm, signal }: ParseOptions): Promise<ChecksumList> {
  const { lines, isNulEnded } = text;
  const scanner = new Scanner(
    lines,
    fileName,
    isNulEnded,
    algorithm && { label: algorithm.label, algorithms: [algorithm] },
  );
  const pacer = new Pacer(signal);
  for (; scanner.at < lines.length; scanner.at++) {
    readLine(scanner.text(scanner.at), scanner);
    if (pacer.isDue()) await pacer.rest();
  }
  scanner.closeProse();

  const { entries, problems } = scanner;
  problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (entries.length + problems.length === 0) problems.push({ message: t('No checksum entries were found.') });
  return {
    lines,
    entries,
    problems,
    notes: [...text.notes, ...scanner.notes],
    isSigned: scanner.signature !== 'none',
    isNulEnded,
  };
}

function readLine(line: string, scanner: Scanner): void {
  if (line.length > LONGEST_ENTRY) {
    if (!/^[#;]/.test(line)) scanner.problem(t('This line is too long to be a checksum entry.'));
    return;
  }
  if (line.includes('\0')) {
    scanner.problem(t('This line holds NUL characters, so the file may be damaged.'));
    return;
  }
  if (scanner.table?.(line, scanner)) return;
  scanner.table = undefined;
  for (const dialect of DIALECTS) if (dialect(line, scanner)) return;

  const fault = faultOfLookalike(line.trim(), scanner);
  if (fault) scanner.problem(fault);
  else scanner.prose.push(scanner.at);
}
