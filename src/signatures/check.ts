// All the signatures of one file, to one status.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { DiskError, readAtMost, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { describeError, isUnpackingFault, type FileState } from '../engine/results';
import type { Candidate } from './beside';
import { LARGEST_SIGNATURE, readSmall, Refusal, textOf } from './content';
import { keysAtHand } from './keys-at-hand';
import type { SignatureRequest } from './request';
import { readSignature } from './schemes';
import type { Keys, SignatureFile } from './schemes/scheme';
import { isBadOrRevoked, isGood, judged, NO_TRUST, type Signature, type Signer, type Trust } from './signature';
import { subjectOfBytes, type Subject } from './subject';

/** Larger lists get no hint on why their signature is bad. */
const LARGEST_RESAVED = 4 << 20;
const SIGNATURE_PACKET = 2;

export interface Signed {
  readonly subject: Subject;
  /** Set if the file is compressed. */
  readonly content?: Subject | undefined;
  readonly candidates: readonly Candidate[];
  /** Where keys are looked for. */
  readonly folder: string;
  /** A list's very bytes. */
  readonly bytes?: (() => Uint8Array) | undefined;
  /** Set for a list that seems to hold its own signature: whether these bytes alone give the entries that were read. */
  readonly readsAlike?: ((signed: Uint8Array) => Promise<boolean>) | undefined;
}

interface Found {
  readonly file: string;
  readonly signers: readonly Signer[];
  readonly notes?: readonly string[];
  readonly isUnread?: boolean;
}

export async function checkSignatures(backend: Backend, signed: Signed, request: SignatureRequest): Promise<Signature> {
  const trust = (await request.trust?.()) ?? NO_TRUST;
  const keys = keysAtHand(backend.disk, signed.folder, trust);
  const check = new Check(backend, signed, keys, request);
  const embedded = await check.embedded();
  // Beside a named signature, a list's own can only fail it.
  const isReplaced =
    request.signatureFile !== undefined &&
    request.signatureFile !== backend.disk.path.join(signed.folder, signed.subject.name ?? '') &&
    !isBadOrRevoked(judged(embedded?.signers ?? []));
  const [found, basis] = [isReplaced ? [] : [embedded], [] as FileState[]];
  for (const candidate of signed.candidates) {
    if (request.observe) basis.push(await request.observe(candidate.path));
    found.push(await check.detached(candidate));
  }
  const outcome = judged(found.flatMap((each) => each?.signers.map((signer) => withHistory(signer, trust)) ?? []));
  const offline =
    isGood(outcome) && outcome.scheme === 'openpgp'
      ? t('It was checked offline, so a revocation counts only if your copy of the key has it.')
      : [];
  const notes = found.flatMap((each) => (each?.signers.length === 0 && isGood(outcome) ? [] : (each?.notes ?? [])));
  const isByOther = trust.isNamed === true && isByNoneOf(trust, outcome);
  const other = t('This is not the key that you named. Unless the publisher lists it too, do not use the file.');
  const lacksKey = outcome.signers.some(({ status }) => status === 'unknownKey');
  const unreadKeys = lacksKey ? keys.unread : [];
  notes.push(...unreadKeys);
  return {
    ...outcome,
    isNamed: request.signatureFile !== undefined,
    hasUnreadFile: unreadKeys.length > 0 || found.some((each) => each?.isUnread),
    isByOther,
    files: found.flatMap((each) => (each?.signers.length ? each.file : [])),
    notes: unique([...notes, isByOther ? other : offline].flat()),
    subject: signed.subject.name,
    basis,
    isRequired: request.isRequired,
  };
}

/** Adds what the user has already decided about the signer's key. */
function withHistory(signer: Signer, { origins, rejected }: Trust): Signer {
  const fingerprint = signer.key?.fingerprint ?? '';
  if (signer.status === 'unconfirmed' && rejected?.includes(fingerprint)) return { ...signer, isRejected: true };
  const origin = signer.status === 'trusted' ? origins?.get(fingerprint) : undefined;
  return origin === undefined ? signer : { ...signer, notes: [...signer.notes, origin] };
}

/** A fingerprint whose key is not at hand may yet be the signer's, since that can be a subkey. */
function isByNoneOf(
  { keys, fingerprints }: Trust,
  { status, signers }: Pick<Signature, 'status' | 'signers'>,
): boolean {
  const isAllKnown = signers.every((signer) => signer.status === 'unconfirmed');
  const isNamed = fingerprints.length > 0 ? isAllKnown : keys.length > 0;
  return isNamed && (status === 'unconfirmed' || status === 'unknownKey');
}

class Check {
  constructor(
    private readonly backend: Backend,
    private readonly signed: Signed,
    private readonly keys: Keys,
    private readonly request: SignatureRequest,
  ) {}

  async embedded(): Promise<Found | undefined> {
    const { bytes, readsAlike, subject } = this.signed;
    if (!bytes || !readsAlike) return undefined;
    const file = subject.name ?? '-';
    try {
      const signature = readSignature(bytes());
      if (!signature?.embedded) return undefined;
      const { signed, hasTextOutside } = signature.embedded;
      const signers = await signature.check(this.subjectOf(signed), this.keys, file);
      if (await readsAlike(signed))
        return { file, signers, notes: hasTextOutside ? [t('The text outside the signed block is not signed.')] : [] };
      const [status, note] = hasTextOutside
        ? (['bad', t('Text outside the signed block changes what the file lists.')] as const)
        : (['unsupported', t('The signed text can be read in two ways.')] as const);
      return {
        file,
        signers: signers.map((signer) => (isGood(signer) ? { ...signer, status } : signer)),
        notes: [note],
      };
    } catch (error) {
      return refused(file, error);
    }
  }

  async detached(candidate: Candidate): Promise<Found | undefined> {
    const { path, pairing } = candidate;
    const { disk } = this.backend;
    const file = disk.path.basename(path);
    // Git's bundles end alike.
    const mayBeOther = pairing === 'guessed' || (pairing === 'beside' && file.endsWith('.bundle'));
    let bytes: Uint8Array | undefined;
    let signature: SignatureFile | undefined;
    try {
      bytes = await readSmall(disk, path, LARGEST_SIGNATURE);
      signature = readSignature(bytes);
      if (!signature) throw new Refusal(t('It holds no signature of a kind that Hashwright knows.'));
    } catch (error) {
      const reason = error instanceof DiskError ? new Refusal(describeError(error)) : error;
      if (mayBeOther && reason instanceof Refusal) return undefined;
      // A large `x.gpg` or `x.asc` is an encrypted or armoured copy of `x`.
      const isCopy = !(error instanceof DiskError) && /\.(?:gpg|asc)$/i.test(file) && (await isMessage(disk, path));
      return { ...refused(file, reason), isUnread: bytes === undefined && !isCopy };
    }
    if (signature.embedded) {
      const note = t(
        '{0} is signed, but vouches only for the text inside it. Check that file in place of this one.',
        file,
      );
      return { file, signers: [], notes: [note] };
    }
    try {
      const signers = await this.signersOf(signature, candidate, file);
      const isBad = hasBad(signers);
      if (pairing === 'guessed' && isBad)
        return {
          file,
          signers: [],
          notes: [t("{0} does not fit this file. If it is this file's signature, it is bad.", file)],
        };
      const hint = t(
        'Only its line ends or its encoding differ from what was signed. Download it again, and do not save it from an editor.',
      );
      return { file, signers, notes: isBad && (await this.fitsIfResaved(signature, file)) ? [hint] : [] };
    } catch (error) {
      if (!isOfUnpacking(error)) return refused(file, error, signature);
      const reason = new Refusal(`${t('{0} was not unpacked.', this.signed.subject.name ?? '')} ${error.message}`);
      return { ...refused(file, reason, signature), isUnread: error.code === 'damagedArchive' };
    }
  }

  /**
   * A signature of a compressed file may be over its bytes or over its content. The signature's name says which to try
   * first. Only one that is named after the compressed file itself, and lies beside it, is not tried both ways.
   */
  private async signersOf(signature: SignatureFile, candidate: Candidate, file: string): Promise<readonly Signer[]> {
    const { subject, content } = this.signed;
    const overBytes = (): Promise<readonly Signer[]> => signature.check(subject, this.keys, file);
    if (!content || !(candidate.isOfContent ?? candidate.pairing === 'named')) return overBytes();
    const overContent = async (): Promise<readonly Signer[]> => {
      const note = t('The signature was checked against the unpacked content of {0}.', subject.name ?? '');
      const signers = await signature.check(content, this.keys, file);
      return signers.map((signer) =>
        isGood(signer) || signer.status === 'bad'
          ? { ...signer, isOfContent: true, notes: [note, ...signer.notes] }
          : signer,
      );
    };
    const signers = await (candidate.isOfContent ? overContent() : overBytes());
    if (!hasBad(signers)) return signers;
    const others = await (candidate.isOfContent ? overBytes() : overContent()).catch((error: unknown) => {
      if (isOfUnpacking(error) || error instanceof Refusal) return signers;
      throw error;
    });
    return isGood(judged(others)) ? others : signers;
  }

  private async fitsIfResaved(signature: SignatureFile, file: string): Promise<boolean> {
    const bytes = this.signed.bytes?.();
    if (!bytes || bytes.length > LARGEST_RESAVED) return false;
    const text = textOf(bytes).trimEnd();
    for (const form of [`${text}\n`, text, `${text}\n`.replaceAll('\n', '\r\n')]) {
      const signers = await signature.check(this.subjectOf(new TextEncoder().encode(form)), this.keys, file);
      if (isGood(judged(signers))) return true;
    }
    return false;
  }

  private subjectOf(bytes: Uint8Array): Subject {
    return subjectOfBytes(this.backend.engine, this.signed.subject.name, [bytes], this.request);
  }
}

function hasBad(signers: readonly Signer[]): boolean {
  return signers.some(({ status }) => status === 'bad');
}

function isOfUnpacking(error: unknown): error is DiskError {
  return error instanceof DiskError && isUnpackingFault(error);
}

/** Whether a file begins as an OpenPGP message does, and not as a detached signature. */
async function isMessage(disk: Disk, path: string): Promise<boolean> {
  const head = (await readAtMost(disk.read(path), 0)).subarray(0, 64);
  const [first = 0] = head;
  const tag = first & 0x40 ? first & 0x3f : (first >> 2) & 0x0f;
  return first & 0x80 ? tag !== SIGNATURE_PACKET : /^-----BEGIN PGP (?:SIGNED )?MESSAGE/.test(textOf(head));
}

function refused(file: string, error: unknown, signature?: SignatureFile): Found {
  if (!(error instanceof Refusal)) throw error;
  const scheme = signature?.scheme ?? error.scheme;
  return { file, signers: [{ status: 'unsupported', scheme, notes: [`${file}: ${error.message}`] }] };
}
