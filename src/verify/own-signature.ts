// Gathers evidence about the signature on a file itself.
import { chunksOfList, loadChecksumBytes } from '../checksums/load';
import { DiskError } from '../engine/disk/disk';
import { isHeldBack, type FileState } from '../engine/results';
import { signatureOfFile } from '../signatures/of-file';
import { findSignatureCandidates, unsigned, type SignatureRequest } from '../signatures/request';
import { type SignatureResult } from '../signatures/signature';
import { mayHaveEmbeddedSignature } from './classify';
import { type Checked, type FileEvidence } from './evidence';
import { signatureRequest, type Host, type Policy, type SignatureTarget, type Sink } from './request';
import { SignedBytes } from './signed/signed-bytes';

export async function gatherForSignature(
  host: Host,
  { path, isChecksumFile }: SignatureTarget,
  policy: Policy,
  sink: Sink,
): Promise<FileEvidence> {
  const request = signatureRequest(host, policy, sink);
  const check = isChecksumFile ? signatureOfChecksumFile : signatureOfFile;
  const { signature, dependencies } = await ownSignatureOf(host, path, request, () => check(host, path, request));
  return { kind: 'file', path, sources: [], ownSignature: signature, notes: [], dependencies, isOutOfDate: false };
}

/**
 * Runs `check`. If automatic work is not allowed to read a file, the signature is reported as not checked. Any other
 * read error is thrown.
 */
export async function ownSignatureOf(
  { disk, observe }: Host,
  path: string,
  request: SignatureRequest,
  check: () => Promise<SignatureResult>,
): Promise<{ signature: Checked<SignatureResult>; dependencies: FileState[] }> {
  const isSigned = observe !== undefined && (await findSignatureCandidates(disk, path, request)).length > 0;
  const state = isSigned ? [await observe(path)] : [];
  try {
    const signature = await check();
    return { signature: { done: signature }, dependencies: [...state, ...(signature.dependencies ?? [])] };
  } catch (error) {
    if (!(error instanceof DiskError) || !isHeldBack(error)) throw error;
    return { signature: { notDone: { path, error } }, dependencies: state };
  }
}

/** Checks the signature of a checksum file. An unsigned checksum file is not parsed. */
async function signatureOfChecksumFile(host: Host, path: string, request: SignatureRequest): Promise<SignatureResult> {
  const { disk } = host;
  if (
    !(await mayHaveEmbeddedSignature(disk, path)) &&
    (await findSignatureCandidates(disk, path, request)).length === 0
  )
    return unsigned(request);
  const where = { path, folder: disk.path.dirname(path), signal: request.signal, observe: request.observe };
  const bytes = new SignedBytes(disk, where, request);
  return bytes.signatureOf(host, await loadChecksumBytes(disk, bytes.keep(chunksOfList(disk, path)), where));
}
