// Reads and checks one signature file, or the signature inside a checksum file.
import { t } from '@vscode/l10n';
import { DiskError, readAtMost, relativeName, statIfPresent, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { describeError, isUnpackingError, type FileState } from '../engine/results';
import type { SignatureCandidate } from './beside';
import {
  MAX_SIGNATURE_FILE_SIZE,
  readSignatureBytes,
  readWithSizeLimit,
  SignatureError,
  decodeNormalizedText,
} from './content';
import { matchesFileContent } from './other-versions';
import type { SignatureRequest } from './request';
import { readSignature } from './schemes';
import type { AvailableKeys, SignatureFile, SignatureSource } from './schemes/scheme';
import { isGood, type SignerResult } from './signature';
import { certificateCandidates } from './sigstore-files';
import { signedDataOfBytes, type SignedData } from './signed-data';

/** A larger checksum file gets no hint about why its signature is bad. */
const MAX_RESAVED_SIZE = 4 << 20;
const SIGNATURE_PACKET = 2;

export interface SignedInput {
  readonly subject: SignedData;
  /** The unpacked content, if the file is compressed. */
  readonly content?: SignedData | undefined;
  readonly candidates: readonly SignatureCandidate[];
  /** Where keys are looked for. */
  readonly folder: string;
  /** The exact bytes of a checksum file. */
  readonly bytes?: (() => Uint8Array) | undefined;
  /**
   * Set for a checksum file that seems to contain its own signature. It checks whether the signed bytes alone give the
   * entries that were read.
   */
  readonly readsAlike?: ((signed: Uint8Array) => Promise<boolean>) | undefined;
}

export interface CheckedSignatureFile {
  readonly file: string;
  readonly signers: readonly SignerResult[];
  readonly notes?: readonly string[];
  readonly isUnread?: boolean;
  /** The name of the certificate file that was read with it. */
  readonly certificateFile?: string | undefined;
  readonly isFoundBySubject?: boolean;
}

export class SignatureFileChecker {
  /** The states of the files that were read. */
  readonly dependencies: FileState[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly signed: SignedInput,
    private readonly keys: AvailableKeys,
    private readonly request: SignatureRequest,
  ) {}

  async embedded(): Promise<CheckedSignatureFile | undefined> {
    const { bytes, readsAlike, subject } = this.signed;
    if (!bytes || !readsAlike) return undefined;
    const file = subject.name ?? '-';
    try {
      const signature = readSignature(bytes());
      if (!signature?.embedded) return undefined;
      const { signed, hasTextOutside } = signature.embedded;
      const signers = await signature.check(this.subjectOf(signed), this.keys, {
        name: file,
        readCertificate: () => Promise.resolve(undefined),
      });
      if (await readsAlike(signed))
        return { file, signers, notes: hasTextOutside ? [t('The text outside the signed block is not signed.')] : [] };
      const [status, note] = hasTextOutside
        ? (['bad', t('Someone added unsigned text that changes which files or hashes are listed.')] as const)
        : ([
            'unsupported',
            t('The signed text can be read in two different ways, so the signature cannot be relied on.'),
          ] as const);
      return {
        file,
        signers: signers.map((signer) => (isGood(signer) ? { ...signer, status } : signer)),
        notes: [note],
      };
    } catch (error) {
      return refused(file, error);
    }
  }

  async detached(candidate: SignatureCandidate): Promise<CheckedSignatureFile | undefined> {
    const { path, pairing } = candidate;
    const { disk } = this.backend;
    const file = disk.path.basename(path);
    await this.observe(path);
    let bytes: Uint8Array | undefined;
    let signature: SignatureFile | undefined;
    try {
      bytes = await readSignatureBytes(disk, path);
      signature = readSignature(bytes);
      if (!signature) throw new SignatureError(t('This is not a kind of signature that Hashwright supports.'));
    } catch (error) {
      const reason = error instanceof DiskError ? new SignatureError(describeError(error)) : error;
      if (reason instanceof SignatureError && pairing === 'subjectHash')
        return { file, signers: [], notes: [t('Ignored {0}: {1}', file, reason.message)] };
      if (reason instanceof SignatureError && mayBeOtherFile(candidate, reason)) return undefined;
      // A large `x.gpg` or `x.asc` is an encrypted or armoured copy of `x`.
      const isCopy = !(error instanceof DiskError) && /\.(?:gpg|asc)$/i.test(file) && (await isMessage(disk, path));
      return { ...refused(file, reason), isUnread: bytes === undefined && !isCopy };
    }
    if (signature.embedded) {
      const note = t('The signature in {0} covers only the text inside {0}, not this file. Verify {0} instead.', file);
      return { file, signers: [], notes: [note] };
    }
    const isFoundBySubject = pairing === 'subjectName' || pairing === 'subjectHash';
    let certificateFile: string | undefined;
    const readCertificate = async (): Promise<string | undefined> => {
      const certificate = await this.certificateFor(path);
      certificateFile = certificate?.name;
      return certificate?.text;
    };
    const subjectPath = relativeName(
      disk.path,
      disk.path.dirname(path),
      disk.path.join(this.signed.folder, this.signed.subject.name ?? ''),
    );
    const source = { name: file, subjectPath, isFoundBySubject, signal: this.request.signal, readCertificate };
    try {
      const signers = await this.signersOf(signature, candidate, source);
      const isBad = hasBad(signers);
      if (pairing === 'guessed' && isBad)
        return {
          file,
          signers: [],
          notes: [
            t('The signature {0} does not match this file. If it is meant for this file, do not use the file.', file),
          ],
        };
      const hint = t(
        'The file differs from the signed version only in its line endings or encoding. Download it again, and do not save it from an editor.',
      );
      const notes = isBad && (await this.fitsIfResaved(signature, source)) ? [hint] : [];
      return { file, signers, notes, certificateFile, isFoundBySubject };
    } catch (error) {
      if (!isOfUnpacking(error)) return refused(file, error, signature);
      const reason = new SignatureError(
        `${t('{0} could not be unpacked.', this.signed.subject.name ?? '')} ${error.message}`,
      );
      return { ...refused(file, reason, signature), isUnread: error.code === 'damagedArchive' };
    }
  }

  /**
   * Checks a signature. For a compressed file, it may cover the file's bytes or its unpacked content, and the
   * signature's name says which to try first. Both are tried, unless the signature is next to the compressed file and
   * named after it.
   */
  private async signersOf(
    signature: SignatureFile,
    candidate: SignatureCandidate,
    source: SignatureSource,
  ): Promise<readonly SignerResult[]> {
    const { subject, content } = this.signed;
    const overBytes = (): Promise<readonly SignerResult[]> => signature.check(subject, this.keys, source);
    if (!content || !(candidate.isOfContent ?? candidate.pairing === 'named')) return overBytes();
    const overContent = async (): Promise<readonly SignerResult[]> => {
      const note = t('The signature was checked against the unpacked content of {0}.', subject.name ?? '');
      const signers = await signature.check(content, this.keys, source);
      return signers.map((signer) =>
        isGood(signer) || signer.status === 'bad'
          ? { ...signer, isOfContent: true, notes: [note, ...signer.notes] }
          : signer,
      );
    };
    const signers = await (candidate.isOfContent ? overContent() : overBytes());
    if (!hasBad(signers)) return signers;
    const others = await (candidate.isOfContent ? overBytes() : overContent()).catch((error: unknown) => {
      if (isOfUnpacking(error) || error instanceof SignatureError) return signers;
      throw error;
    });
    return !hasBad(others) && others.some(matchesFileContent) ? others : signers;
  }

  private async fitsIfResaved(signature: SignatureFile, source: SignatureSource): Promise<boolean> {
    const bytes = this.signed.bytes?.();
    if (!bytes || bytes.length > MAX_RESAVED_SIZE) return false;
    const text = decodeNormalizedText(bytes).trimEnd();
    for (const form of [`${text}\n`, text, `${text}\n`.replaceAll('\n', '\r\n')]) {
      const signers = await signature.check(this.subjectOf(new TextEncoder().encode(form)), this.keys, source);
      if (signers.some(matchesFileContent)) return true;
    }
    return false;
  }

  private async certificateFor(signature: string): Promise<{ name: string; text: string } | undefined> {
    const { disk } = this.backend;
    for (const path of certificateCandidates(signature)) {
      if ((await statIfPresent(disk, path))?.kind !== 'file') continue;
      await this.observe(path);
      const name = disk.path.basename(path);
      const bytes = await readWithSizeLimit(disk, path, MAX_SIGNATURE_FILE_SIZE).catch((error: unknown) => {
        throw error instanceof DiskError ? new SignatureError(`${name}: ${describeError(error)}`) : error;
      });
      return { name, text: decodeNormalizedText(bytes) };
    }
    return undefined;
  }

  private async observe(path: string): Promise<void> {
    if (this.request.observe) this.dependencies.push(await this.request.observe(path));
  }

  private subjectOf(bytes: Uint8Array): SignedData {
    return signedDataOfBytes(this.backend.engine, this.signed.subject.name, [bytes], this.request);
  }
}

/**
 * Checks whether a file without a usable signature may never have been meant as a signature. For example, Git's bundles
 * also end in `.bundle`.
 */
function mayBeOtherFile({ path, pairing }: SignatureCandidate, { scheme }: SignatureError): boolean {
  if (pairing === 'guessed') return true;
  return pairing === 'beside' && /\.(?:bundle|provenance)$/.test(path) && scheme !== 'sigstore';
}

function hasBad(signers: readonly SignerResult[]): boolean {
  return signers.some(({ status }) => status === 'bad');
}

function isOfUnpacking(error: unknown): error is DiskError {
  return error instanceof DiskError && isUnpackingError(error);
}

/** Whether a file begins as an OpenPGP message does, and not as a detached signature. */
async function isMessage(disk: Disk, path: string): Promise<boolean> {
  const head = (await readAtMost(disk.read(path), 0)).subarray(0, 64);
  const [first = 0] = head;
  const tag = first & 0x40 ? first & 0x3f : (first >> 2) & 0x0f;
  return first & 0x80
    ? tag !== SIGNATURE_PACKET
    : /^-----BEGIN PGP (?:SIGNED )?MESSAGE/.test(decodeNormalizedText(head));
}

function refused(file: string, error: unknown, signature?: SignatureFile): CheckedSignatureFile {
  if (!(error instanceof SignatureError)) throw error;
  const scheme = signature?.scheme ?? error.scheme;
  return { file, signers: [{ status: 'unsupported', scheme, notes: [`${file}: ${error.message}`] }] };
}
