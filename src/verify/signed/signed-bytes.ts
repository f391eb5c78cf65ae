// Checks a checksum file's signature against exactly the bytes that its entries were parsed from.
import { t } from '@vscode/l10n';
import { joinPieces } from '../../common/pieces';
import { formatSize } from '../../common/text';
import type { Disk } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import type { SignatureCandidate } from '../../signatures/beside';
import { findSignatureCandidates, unsigned, type SignatureRequest } from '../../signatures/request';
import { uncheckedSignature, type SignatureResult } from '../../signatures/signature';
import { signedDataOfBytes } from '../../signatures/signed-data';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { emptyList, loadChecksumBytes, type Chunks, type LoadOptions } from '../../checksums/load';
import type { EntryTable } from '../../checksums/reading/entry-table';
import type { ChecksumList, ManifestPart } from '../../checksums/reading/list';
import { signatureOverBag } from './bag';
import { withWeakHashNote } from './weakness';

/** The bytes of a larger checksum file are kept in memory only if it has a signature file. */
const MAX_KEPT_SIZE = 32 << 20;
/**
 * A larger checksum file probably belongs to a data set, whose folder is slow to list. Its signatures are looked up by
 * name only.
 */
const MAX_SIZE_FOR_FOLDER_SCAN = 128 << 10;

/** Keeps the bytes of one checksum file as they are read. Reading it a second time could return different content. */
export class SignedBytes {
  private pieces: readonly Uint8Array[] | undefined;
  private length = 0;
  private candidates: Promise<SignatureCandidate[]> | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly options: LoadOptions,
    private readonly request: SignatureRequest,
  ) {}

  async *keep(chunks: Chunks): AsyncGenerator<Uint8Array> {
    let pieces: Uint8Array[] | undefined = [];
    for await (const chunk of chunks) {
      this.length += chunk.length;
      if (this.length > MAX_KEPT_SIZE && (await this.findCandidates()).length === 0) pieces = undefined;
      pieces?.push(chunk);
      yield chunk;
    }
    this.pieces = pieces;
  }

  /** Keeps the bytes of a checksum file that was read from an editor's text. */
  async keepText(text: string): Promise<void> {
    this.length = text.length;
    if (text.length <= MAX_KEPT_SIZE || (await this.findCandidates()).length > 0)
      this.pieces = [new TextEncoder().encode(text)];
  }

  /** Parses the same bytes again, using another disk. Returns `undefined` if the bytes were not kept. */
  async reread(disk: Disk): Promise<ChecksumList | undefined> {
    return this.pieces && loadChecksumBytes(disk, this.pieces, this.options);
  }

  /** Checks the signature. `list` must have been parsed from these bytes. */
  async signatureOf(backend: Backend, list: ChecksumList): Promise<SignatureResult> {
    if (!list.embedding?.parts) return this.signatureOfFile(backend, list);
    const declaration = { name: BAG_DECLARATION, path: this.options.path ?? '', pieces: this.pieces ?? [] };
    const parts = [declaration, ...list.embedding.parts];
    const { entries } = list;
    const bag = { entries, parts, metadataFiles: list.embedding.metadataFiles ?? [] };
    const signature = await signatureOverBag(backend, bag, this.request.signatureFile, (...part) =>
      this.signatureOfPart(backend, ...part),
    );
    return { ...signature, isRequired: this.request.isRequired };
  }

  private async signatureOfPart(
    backend: Backend,
    part: ManifestPart,
    signatureFile: string | undefined,
  ): Promise<SignatureResult | undefined> {
    const where = { folder: this.options.folder, path: part.path, signal: this.options.signal };
    const bytes = new SignedBytes(this.disk, where, { ...this.request, signatureFile });
    bytes.pieces = part.pieces;
    if (!part.list?.isSigned && (await bytes.findCandidates()).length === 0) return undefined;
    const signature = await bytes.signatureOfFile(backend, part.list ?? emptyList());
    return signature.status === 'none' && signature.notes.length === 0 ? undefined : signature;
  }

  private findCandidates(): Promise<SignatureCandidate[]> {
    // Always allow a search by hash. The bytes are already in memory, so it needs no extra reading.
    const request = { ...this.request, searchesByHash: true };
    if (this.length > MAX_SIZE_FOR_FOLDER_SCAN && !request.isRequired)
      request.scanFolder = () => Promise.resolve({ attestations: [], mayHaveSignatures: true });
    return (this.candidates ??= findSignatureCandidates(this.disk, this.options.path, request));
  }

  private async signatureOfFile(backend: Backend, list: ChecksumList): Promise<SignatureResult> {
    const { pieces, disk, options } = this;
    const request = { ...this.request, signal: options.signal };
    const { entries } = list;
    const candidates = await this.findCandidates();
    if (candidates.length === 0 && !list.isSigned) return unsigned(request);
    const unchecked = (note: string): SignatureResult => ({ ...unsigned(request), ...uncheckedSignature(note) });
    // The signature may be for the unpacked content, so it could be reported as bad although it is not.
    if (list.failure === 'compressed')
      return unchecked(t('The signature was not checked, because the checksum file is compressed.'));
    if (!pieces) {
      const note = t(
        'The signature was not checked, because the checksum file is larger than {0} or could not be read completely.',
        formatSize(MAX_KEPT_SIZE),
      );
      return unchecked(note);
    }
    const readsAlike = async (signed: Uint8Array): Promise<boolean> => {
      const again = await loadChecksumBytes(disk, [signed], options);
      return (
        again.problems.length <= list.problems.length && serializeEntries(again.entries) === serializeEntries(entries)
      );
    };
    const name = options.path === undefined ? undefined : disk.path.basename(options.path);
    const { checkSignatures } = await import('../../signatures/check');
    const signature = await checkSignatures(
      { ...backend, disk },
      {
        subject: signedDataOfBytes(backend.engine, name, pieces, request),
        candidates,
        folder: options.folder,
        bytes: () => joinPieces(pieces),
        readsAlike: list.isSigned ? readsAlike : undefined,
      },
      request,
    );
    return withWeakHashNote(signature, entries);
  }
}

function serializeEntries(entries: EntryTable): string {
  return JSON.stringify(
    entries.map(({ name, algorithm, expected, isStated, extras }) => [
      name,
      algorithm.id,
      expected,
      isStated,
      extras?.size?.bytes,
      extras?.otherNames,
      extras?.isSecondary,
    ]),
  );
}
