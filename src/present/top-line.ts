// Builds the line above an open checksum file: the verdict, followed by the available actions.
import { t } from '@vscode/l10n';
import { isBagItManifest } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import { formatCount, joinNotes } from '../common/text';
import type { SignatureResult } from '../signatures/signature';
import type { ChecksumFileOutcome, Source } from '../verify';
import { headlineOf, type Headline } from './headline';
import type { Tone } from './panel/view';
import { viewOfSignature } from './signature';
import { describeFormat } from './summary';

/**
 * Roughly the number of characters that fit on a laptop screen. A line that would be longer shows counts instead of
 * names.
 */
const MAX_LINE_LENGTH = 115;
const MAX_SEGMENT_LENGTH = 64;

/**
 * The editor draws this line and its icons in one faint colour, so the marks are emoji, which keep their own colours.
 */
const MARKS: Record<Tone, string> = { good: '✅', bad: '❌', warning: '⚠️', quiet: 'ℹ️' };

export interface TopLineState {
  readonly failure?: string | undefined;
  /** The progress of a running check, from 0 to 1. */
  readonly progress?: number | undefined;
  readonly outcome?: ChecksumFileOutcome | undefined;
  /** The checksum file's signature. It becomes `undefined` when the checksum file or its signature changes. */
  readonly signature?: SignatureResult | undefined;
  readonly isUnsaved?: boolean;
  /** An alternative base folder in which to look up the names. */
  readonly otherBase?: { readonly title: string; readonly folder: string } | undefined;
}

export interface TopLineSegment {
  readonly text: string;
  readonly tooltip?: string | undefined;
  /**
   * The command to run on a click, without the `hashwright.` prefix. Its arguments are the file's URI and `argument`.
   */
  readonly command?: string | undefined;
  readonly argument?: unknown;
}

export function topLineOf({
  failure,
  progress,
  outcome,
  signature,
  isUnsaved,
  otherBase,
}: TopLineState): TopLineSegment[] {
  const check = (text: string): TopLineSegment => ({
    text,
    tooltip: t('Reads every listed file again, including large files and files outside the workspace.'),
    command: 'verifyInline',
  });
  if (failure !== undefined) return [{ text: withMark('warning', failure), tooltip: failure }, check(t('Check again'))];
  if (progress !== undefined)
    return [{ text: t('Checking… {0}%', Math.floor(progress * 100)) }, { text: t('Cancel'), command: 'cancelInline' }];
  if (!outcome) return [{ text: t('Not checked yet') }, check(t('Check now'))];

  const { report } = outcome.evidence;
  const { counts, list, notes } = report;
  const headline = headlineOf(outcome);
  const segments = segmentsOfSignature(signature);
  if (isUnsaved)
    segments.push({
      text: t('Not saved'),
      tooltip: t('This result is for the text in the editor, not for the file on disk.'),
    });
  // Offer an update only for hashes in source files. Elsewhere, a mismatch more likely means a wrong file than a wrong
  // hash.
  if (list.embedding?.isSource && counts.mismatch > 0)
    segments.push({ text: t('Update the hashes'), command: 'updateChecksumFile' });
  if (otherBase)
    segments.push({ text: otherBase.title, tooltip: otherBase.folder, command: 'useBase', argument: otherBase.folder });
  if (headline.gist !== 'matches' && mayHaveRenamedFiles(outcome)) {
    const tooltip = t('Searches the folder for the missing files under other names.');
    segments.push({ text: t('Find renamed files'), tooltip, command: 'auditChecksumFile' });
  }
  segments.push(check(counts.held > 0 ? t('Check the other {0} too', formatCount(counts.held)) : t('Check again')));
  if (isBagManifest(report)) segments.push({ text: t('Check the whole bag'), command: 'verifyBag' });
  if (notes.length > 0) {
    const text = notes.length === 1 ? t('1 note') : t('{0} notes', notes.length);
    segments.push({ text, tooltip: notes.join(' '), command: 'showNotes', argument: notes });
  }
  const withNamesInFirst = (count: number): TopLineSegment[] => [
    ...segmentsOfHeadline(headline, report, count),
    ...segments,
  ];
  return [Infinity, 1].map(withNamesInFirst).find(fits) ?? withNamesInFirst(0);
}

function fits(segments: readonly TopLineSegment[]): boolean {
  return segments.map(({ text }) => text).join(' | ').length <= MAX_LINE_LENGTH;
}

/**
 * Checks whether an audit is worth offering. If most files are missing, they are probably parts of a release that the
 * user did not download.
 */
export function mayHaveRenamedFiles(outcome: ChecksumFileOutcome): boolean {
  const { counts, list, audit } = outcome.evidence.report;
  if (counts.missing === 0 || audit !== undefined || list.embedding !== undefined) return false;
  return counts.ok === 0 || counts.missing <= Math.max(3 * counts.ok, 10);
}

/** Converts the headline to segments. Only the first `named` parts show file names; the others use their brief form. */
function segmentsOfHeadline({ tone, parts }: Headline, { list }: Source, namedPartCount: number): TopLineSegment[] {
  return parts.map(({ text, brief, line }, index) => {
    const hasRoom = index < namedPartCount && text.length < MAX_SEGMENT_LENGTH;
    const shown = hasRoom || text.length <= brief.length ? text : brief;
    const goTo = line === undefined ? undefined : t('Click to go to line {0}.', line + 1);
    return {
      text: index === 0 ? withMark(tone, shown) : truncate(shown),
      tooltip: joinNotes(`${text}.`, goTo, describeFormat(list)),
      command: line === undefined ? undefined : 'revealLine',
      argument: line,
    };
  });
}

function segmentsOfSignature(signature: SignatureResult | undefined): TopLineSegment[] {
  const view = viewOfSignature(signature);
  if (!view) return [];
  const { tone, brief, headline, advice } = view;
  const tooltip = joinNotes(`${headline}.`, advice, t('Click to open it in the panel.'));
  return [{ text: withMark(tone, brief), tooltip, command: 'showSignature' }];
}

function isBagManifest({ path = '', list }: Source): boolean {
  return isBagItManifest(lastPart(path)) && list.entries.some(({ name }) => /^(?:data\/|bagit\.txt$)/.test(name));
}

function withMark(tone: Tone, text: string): string {
  return `${MARKS[tone]} ${truncate(text)}`;
}

function truncate(text: string): string {
  return text.length <= MAX_SEGMENT_LENGTH ? text : `${text.slice(0, MAX_SEGMENT_LENGTH - 1).toWellFormed()}…`;
}
