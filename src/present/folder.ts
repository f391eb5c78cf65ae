// Presents the outcome for a folder in words and as JSON.
import { t } from '@vscode/l10n';
import { addTo, itemAt, unique } from '../common/collections';
import { firstFew, formatCount } from '../common/text';
import { relativeName, type PathRules } from '../engine/disk/disk';
import { describeLeftOut, namesLeftOut } from '../engine/filter';
import { describeError } from '../engine/results';
import { toPublicSignature, type PublicSignature } from '../signatures/public';
import { invalidatesMatches, UNSIGNED, weakestSignature, type SignatureResult } from '../signatures/signature';
import { detailsOfSignature, headlineOfSignature } from '../signatures/describe';
import { outcomesOfMembers, type FolderOutcome, type VerdictWord } from '../verify';
import { faultsOfArchive, notesOnArchive, summarizeArchiveChecks, type ArchiveFault } from './archive';
import { headlinePartsOf, wordOfVerdict, type NamedRows } from './headline';
import {
  publicEntry,
  toPublicReport,
  toPublicCounts,
  type PublicCounts,
  type PublicEntry,
  type PublicReport,
} from './json';
import type { Tone } from './panel/view';
import { viewOfSignature } from './signature';
import { describeCorruption, summarizeFindings, type SummaryInput } from './summary';

/** The shape of `hashwright check --json FOLDER` and of the API's result. `file` is the name of a checksum file. */
export interface PublicFolderReport extends Pick<PublicReport, 'verdict' | 'summary' | 'notes' | 'base' | 'signature'> {
  counts: PublicCounts & { unlisted: number };
  entries: (PublicEntry & { file: string; path?: string })[];
  problems: { file: string; line: number; message: string }[];
  lists: (PublicList & { file: string })[];
  possibleDecay: string[];
  /** The files, other than the checksum files, that have a signature over their own bytes. */
  signedFiles: { file: string; signature: PublicSignature }[];
  moved?: { from: string; to: string }[];
  unlisted?: { name: string }[];
  skipped?: { name: string; message: string }[];
  leftOut?: string[];
  /** Set for an archive. A fault in the whole archive has an empty name. */
  archive?: { files: number; hasChecksums: boolean; faults: ArchiveFault[] };
}

type PublicList = Omit<PublicReport, 'entries' | 'problems' | 'notes' | 'encoding'> & { encoding?: string };

/** Checks whether the folder has no checksum file, and no signature that decides a file's status. */
export function hasNothingToCheck({ evidence }: FolderOutcome): boolean {
  return evidence.members.length === 0 && evidence.signedFiles.every(({ ownStatus }) => ownStatus === undefined);
}

export function summarizeFolder(outcome: FolderOutcome): string {
  const ownChecks = summarizeArchiveChecks(outcome);
  if (hasNothingToCheck(outcome)) {
    const hasSignatures = outcome.evidence.signedFiles.length > 0;
    return (
      ownChecks.join('; ') ||
      (hasSignatures ? t('No checksum file or trusted signature was found') : t('No checksum file was found'))
    );
  }
  return [...ownChecks, summarizeFindings(findingsOf(outcome)), ...describeUnlisted(outcome)].join('; ');
}

/** Returns the one-line result for a folder. Its tone is `good` only if every signature in the folder is trusted. */
export function headlineOfFolder(outcome: FolderOutcome): { tone: Tone; text: string } {
  const verdict: VerdictWord = outcome.verdict;
  const signatureWarnings = unique(
    signaturesIn(outcome).flatMap((signature) => {
      const view = viewOfSignature(signature);
      return view && view.tone !== 'good' && view.effect !== 'none' ? view.brief : [];
    }),
  );
  const found = headlinePartsOf({ ...findingsOf(outcome), rows: namedRowsOf(outcome) }).map(({ text }) => text);
  const ofFiles = hasNothingToCheck(outcome)
    ? [summarizeFolder(outcome)]
    : [...summarizeArchiveChecks(outcome), ...found, ...describeUnlisted(outcome)];
  // If a signature is the reason for a failure, it must not come after the files that match.
  const isFailedBySignature = verdict === 'failed' && outcome.evidence.counts.mismatch === 0;
  const parts = isFailedBySignature ? [...signatureWarnings, ...ofFiles] : [...ofFiles, ...signatureWarnings];
  const tones = {
    ok: signatureWarnings.length > 0 ? 'warning' : 'good',
    failed: 'bad',
    incomplete: 'warning',
  } as const;
  return { tone: tones[verdict], text: `${wordOfVerdict(verdict)}: ${parts.join(' · ') || t('No file verified')}` };
}

/** Returns notes about what was checked and what was not. A note that several checksum files share is given once. */
export function notesOnFolder(rules: PathRules, outcome: FolderOutcome): string[] {
  const { members, notes, coverage, path } = outcome.evidence;
  const owners = new Map<string, string[]>();
  for (const { name, evidence } of members) for (const note of evidence.report.notes) addTo(owners, note, name);
  const used = members.map(({ name, evidence: { report } }) => {
    const { embedding, format = '' } = report.list;
    if (!embedding?.isStore) return name;
    return /^[./]+$/.test(name) ? format : `${name} (${format})`;
  });
  return [
    ...(used.length > 0 ? [t('Checked against: {0}.', firstFew(used, 3))] : []),
    ...Array.from(owners, ([note, names]) =>
      members.length === 1 || names.join() === '.' ? note : `${firstFew(names, 2)}: ${note}`,
    ),
    ...notesOnArchive(outcome),
    ...notes,
    ...notesOnSignedFiles(outcome),
    ...notesOnRequiredSignature(outcome),
    ...describeLeftOut(namesLeftOut(rules, path, coverage.leftOut)),
    ...describeCorruption(possiblyCorruptNames(rules, outcome)),
  ];
}

export function signaturesIn({ evidence }: FolderOutcome): SignatureResult[] {
  const signed = [...evidence.members.map((member) => member.evidence.report), ...evidence.signedFiles];
  return signed.map(({ signature }) => signature);
}

export function toPublicFolder(rules: PathRules, outcome: FolderOutcome, maxRows = Infinity): PublicFolderReport {
  const { files, counts, coverage, signedFiles, archive, path: folder } = outcome.evidence;
  const nameOf = (path: string): string => relativeName(rules, folder, path) || '.';
  const entries: PublicFolderReport['entries'] = [];
  for (let file = 0; file < Math.min(files.length, maxRows); file++) {
    const worst = files.worstAt(file);
    const row = files.rowAt(file);
    if (!worst || !row) continue;
    const others = files
      .referencesOf(file)
      .filter(({ member, index }) => member !== worst.member || index !== worst.index)
      .flatMap(({ member, index }) => member.rows.rowAt(index) ?? []);
    const stored = row.entry.extras?.knownAs !== undefined && { path: nameOf(row.path) };
    entries.push({ file: nameOf(worst.member.path), ...publicEntry(row, others), ...stored });
  }
  const members = outcomesOfMembers(outcome).map(({ name, outcome }) => ({
    file: name,
    json: toPublicReport(outcome, 0),
  }));
  return {
    verdict: outcome.verdict,
    summary: summarizeFolder(outcome),
    counts: { ...toPublicCounts(counts), unlisted: coverage.unlisted.length },
    entries,
    problems: members.flatMap(({ file, json }) => json.problems.map((problem) => ({ file, ...problem }))),
    notes: notesOnFolder(rules, outcome),
    base: folder,
    lists: members.map(({ file, json }) => ({ file, ...describeList(json) })),
    possibleDecay: possiblyCorruptNames(rules, outcome),
    signedFiles: signedFiles.map(({ name, signature }) => ({ file: name, signature: toPublicSignature(signature) })),
    signature: toPublicSignature(weakestSignature(signaturesIn(outcome)) ?? UNSIGNED),
    ...(archive && {
      archive: {
        files: archive.fileCount,
        hasChecksums: archive.hasChecksums,
        faults: faultsOfArchive(rules, outcome),
      },
    }),
    ...((outcome.policy.audit ?? coverage.skipped.length > 0) && {
      skipped: coverage.skipped.map(({ path, error }) => ({ name: nameOf(path), message: describeError(error) })),
    }),
    ...(outcome.policy.audit && {
      moved: coverage.moves.map(({ rows, to }) => ({ from: itemAt(rows, 0).name, to: to.name })),
      unlisted: coverage.unlisted.map(({ name }) => ({ name })),
      leftOut: namesLeftOut(rules, folder, coverage.leftOut),
    }),
  };
}

/** Returns the JSON summary of one checksum file, for a report that covers several. */
export function describeList(json: Omit<PublicReport, 'encoding'> & { encoding?: string }): PublicList {
  const { verdict, summary, counts, format, encoding, base, otherBase, signature } = json;
  return {
    verdict,
    summary,
    counts,
    base,
    signature,
    ...(format && { format }),
    ...(encoding && { encoding }),
    ...(otherBase && { otherBase }),
  };
}

function findingsOf(outcome: FolderOutcome): SummaryInput {
  const { evidence, policy, reasons } = outcome;
  const { counts, coverage, members } = evidence;
  const problems = members.flatMap((member) =>
    member.evidence.report.list.problems.map(({ message }) => ({ line: 0, message })),
  );
  const matters = (signature: SignatureResult): boolean =>
    invalidatesMatches({ ...signature, isRequired: reasons.some(({ code }) => code === 'noTrustedSignature') });
  return {
    counts,
    list: { problems, embedding: { requiresAllFiles: true } },
    signature: weakestSignature(signaturesIn(outcome).filter(matters)) ?? UNSIGNED,
    covers: 'files',
    audit: policy.audit ? coverage : { ...coverage, unlisted: [] },
  };
}

/** Returns the listed files, followed by the files whose status comes only from their signatures. */
function namedRowsOf({ evidence: { files, signedFiles } }: FolderOutcome): NamedRows {
  return {
    *indexesWith(...statuses) {
      yield* files.indexesWith(...statuses);
      for (const [index, { ownStatus }] of signedFiles.entries())
        if (ownStatus && statuses.includes(ownStatus)) yield files.length + index;
    },
    nameAt: (index) => (index < files.length ? files.nameAt(index) : itemAt(signedFiles, index - files.length).name),
  };
}

/**
 * Returns one note for each group of files whose signatures have the same result. A signature that rules out a pass is
 * shown with its file instead.
 */
function notesOnSignedFiles({ evidence }: FolderOutcome): string[] {
  const names = new Map<string, string[]>();
  for (const { name, signature } of evidence.signedFiles) {
    if (invalidatesMatches(signature)) continue;
    const undated = signature.signers.map((signer) => ({ ...signer, time: undefined }));
    const cause = signature.status === 'unsupported' ? detailsOfSignature(signature) : [];
    if (signature.signers.some(({ isOfContent }) => isOfContent))
      cause.push(t('The signature covers the unpacked content.'));
    addTo(names, [`${headlineOfSignature({ ...signature, signers: undated })}.`, ...cause].join(' '), name);
  }
  return Array.from(names, ([note, own]) => `${firstFew(own, 2)}: ${note}`);
}

function notesOnRequiredSignature(outcome: FolderOutcome): string[] {
  const { evidence, policy } = outcome;
  const { untrustedNames, coverage, members } = evidence;
  const notes: string[] = [];
  if (untrustedNames.length > 0 && signaturesIn(outcome).some(({ status }) => status === 'trusted'))
    notes.push(t('These files have no trusted signature: {0}.', firstFew(untrustedNames)));
  const unlisted = new Set(policy.requiresSignature && policy.audit ? coverage.unlisted.map(({ name }) => name) : []);
  if (members.some(({ name }) => unlisted.has(name)))
    notes.push(
      t('A checksum file without a trusted signature is reported as unlisted, because anyone could have added it.'),
    );
  return notes;
}

function describeUnlisted({ evidence, policy }: FolderOutcome): string[] {
  const count = policy.audit ? 0 : evidence.coverage.unlisted.length;
  if (count === 0) return [];
  return [count === 1 ? t('1 file has no checksum') : t('{0} files have no checksum', formatCount(count))];
}

function possiblyCorruptNames(rules: PathRules, { evidence }: FolderOutcome): string[] {
  const rows = evidence.members.flatMap((member) => member.evidence.report.possibleCorruption ?? []);
  return unique(rows.map(({ path }) => relativeName(rules, evidence.path, path)));
}
