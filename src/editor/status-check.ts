// The status bar's automatic check of the active file.
import { isChecksumFileName, subjectOfFileName } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import type { FileState } from '../engine/results';
import { markFile } from '../freshness/marking';
import { viewOfFile, type FileView } from '../present/file';
import type { SignatureResult } from '../signatures/signature';
import { DEFAULT_POLICY, doneOf, verify, type FileOutcome, type Host, type Policy } from '../verify';
import type { FileSystemContext } from './engines/file-system-context';
import { createHost } from './checksum-document';
import { setting } from './settings';

/** The largest checksum file that is read automatically to check its own signature. */
const MAX_SIGNED_FILE_BYTES = 16 << 20;

interface Options extends Pick<Host, 'admit'>, Pick<Policy, 'trust'> {
  /** The most bytes that may be read. */
  readonly limit: number;
  readonly signal: AbortSignal;
}

/**
 * Checks the file against the checksum files and signatures that are found for it. `signature` is set if the file is
 * itself a checksum file.
 */
export async function checkAutomatically(
  fileSystem: FileSystemContext,
  path: string,
  { limit, admit, trust, signal }: Options,
): Promise<{ check: FileView | undefined; signature: SignatureResult | undefined; dependencies: FileState[] }> {
  const { disk } = fileSystem.backend;
  const host = {
    ...createHost(fileSystem, fileSystem.confinedBackend(disk.path.dirname(path), limit)),
    admit,
    digests: fileSystem.signedDigests,
  };
  const root = fileSystem.workspaceRootOf(path);
  const policy = { ...DEFAULT_POLICY, trust, root, isAutomatic: true, readsUpdateInfo: setting('embedded.enabled') };
  const outcome = await verify(host, { kind: 'file', path }, policy, { signal });
  const view = viewOfFile(outcome);
  const isChecksumFile =
    isChecksumFileName(disk.path.basename(path)) && (await disk.stat(path)).size <= MAX_SIGNED_FILE_BYTES;
  const signed = isChecksumFile
    ? await verify(host, { kind: 'signature', path, isChecksumFile }, policy, { signal })
    : undefined;

  // Do not show "signed" for a checksum file, because it could be mistaken for a result about the files that it lists.
  const isShown = isWorthShowing(outcome, view) && !(isChecksumFile && view.decidedBy === 'signature');
  const mark = fileSystem.ledger.marks.of((await fileSystem.ledger.marks.spellingOf(path)) ?? path);
  if (isShown && outcome.verdict === 'failed' && mark === 'matches') markFile(fileSystem.ledger, outcome);
  return {
    check: isShown ? view : undefined,
    signature: signed && viewOfFile(signed).signature,
    dependencies: [...(isShown ? outcome.evidence.dependencies : []), ...(signed?.evidence.dependencies ?? [])],
  };
}

/**
 * Checks whether to show the result. The user did not ask for this check, so it hides a guess that failed, and a file
 * that no checksum file is known to list.
 */
function isWorthShowing({ verdict, evidence }: FileOutcome, { decidedBy, path = '', row }: FileView): boolean {
  if (verdict === 'ok' || decidedBy === 'signature') return true;
  if (row?.status === 'held') return false;
  const isListed = doneOf(evidence.sources).some(
    ({ rows, pairing }) =>
      rows.length > 0 &&
      pairing !== 'similarName' &&
      pairing !== 'mention' &&
      !rows.some(({ entry }) => pairing === 'crcInName' && entry.extras?.ifDiffers),
  );
  return isListed || (row === undefined && subjectOfFileName(lastPart(path)) === lastPart(evidence.path));
}
