// A list's signature, checked over the very bytes that its entries were read from.
import { t } from '@vscode/l10n';
import { joinPieces } from '../common/pieces';
import { formatSize } from '../common/text';
import { readAtMost, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import type { Candidate } from '../signatures/beside';
import { candidatesFor, unsigned, type SignatureRequest } from '../signatures/request';
import { judged, type Signature } from '../signatures/signature';
import { subjectOfBytes } from '../signatures/subject';
import { BAG_DECLARATION } from './embedded/bag-files';
import { chunksOfList, emptyList, loadChecksumBytes, type Chunks, type LoadOptions } from './load';
import { asFolded, isFolded, type FoldedEntries, type FoldedList } from './reading/folding';
import type { ChecksumList, Part } from './reading/list';
import { signatureOverBag } from './signed-bag';
import { withWeakness } from './weakness';

/** A longer list is held as bytes only if there is a signature file for it. */
const LARGEST_KEPT = 32 << 20;

/** The bytes of one list, kept as they are read. A second reading could be of another file. */
export class Original {
  private pieces: readonly Uint8Array[] | undefined;
  private candidates: Promise<Candidate[]> | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly options: LoadOptions,
    private readonly request: SignatureRequest,
  ) {}

  async *keep(chunks: Chunks): AsyncGenerator<Uint8Array> {
    let [pieces, length]: [Uint8Array[] | undefined, number] = [[], 0];
    for await (const chunk of chunks) {
      if ((length += chunk.length) > LARGEST_KEPT && (await this.findCandidates()).length === 0) pieces = undefined;
      pieces?.push(chunk);
      yield chunk;
    }
    this.pieces = pieces;
  }

  /** For a list that was read from an editor's text. */
  async keepText(text: string): Promise<void> {
    if (text.length <= LARGEST_KEPT || (await this.findCandidates()).length > 0)
      this.pieces = [new TextEncoder().encode(text)];
  }

  /** `list` must be what was read from these bytes. */
  async sign<List extends ChecksumList | FoldedList>(backend: Backend, list: List): Promise<List> {
    if (!list.embedding?.parts) return { ...list, signature: await this.signatureOf(backend, list) };
    const parts = [{ name: BAG_DECLARATION, pieces: this.pieces ?? [], isSigned: false }, ...list.embedding.parts];
    const { entries } = isFolded(list) ? list : asFolded(list);
    const bag = { entries, parts, descriptions: list.embedding.descriptions ?? [] };
    const signature = await signatureOverBag(backend, bag, this.request.signatureFile, (...part) =>
      this.signatureOfPart(backend, ...part),
    );
    return { ...list, signature: { ...signature, isRequired: this.request.isRequired } };
  }

  private async signatureOfPart(
    backend: Backend,
    part: Part,
    signatureFile: string | undefined,
  ): Promise<Signature | undefined> {
    const [{ disk }, { folder, signal }] = [this, this.options];
    const where = { folder, path: disk.path.join(folder, part.name), signal };
    const original = new Original(disk, where, { ...this.request, signatureFile });
    original.pieces = part.pieces;
    if (!part.isSigned && (await original.findCandidates()).length === 0) return undefined;
    const list = part.name === BAG_DECLARATION ? emptyList() : await loadChecksumBytes(disk, part.pieces, where);
    return original.signatureOf(backend, list);
  }

  private findCandidates(): Promise<Candidate[]> {
    return (this.candidates ??= candidatesFor(this.disk, this.options.path, this.request));
  }

  private async signatureOf(backend: Backend, list: ChecksumList | FoldedList): Promise<Signature> {
    const { pieces, disk, options } = this;
    const request = { ...this.request, signal: options.signal };
    const [candidates, { entries }] = [await this.findCandidates(), isFolded(list) ? list : asFolded(list)];
    if (candidates.length === 0 && !list.isSigned) return unsigned(request);
    if (!pieces) {
      const notes = [
        t('The checksum file is larger than {0}, or could not be read to its end.', formatSize(LARGEST_KEPT)),
      ];
      return { ...unsigned(request), ...judged([{ status: 'unsupported', scheme: undefined, notes }]) };
    }
    const readsAlike = async (signed: Uint8Array): Promise<boolean> => {
      const again = await loadChecksumBytes(disk, [signed], options);
      return again.problems.length <= list.problems.length && claimsOf(asFolded(again).entries) === claimsOf(entries);
    };
    const name = options.path === undefined ? undefined : disk.path.basename(options.path);
    const { checkSignatures } = await import('../signatures/check');
    const signature = await checkSignatures(
      { ...backend, disk },
      {
        subject: subjectOfBytes(backend.engine, name, pieces, request),
        candidates,
        folder: options.folder,
        bytes: () => joinPieces(pieces),
        readsAlike: list.isSigned ? readsAlike : undefined,
      },
      request,
    );
    return withWeakness(signature, entries);
  }
}

/**
 * Reads a checksum file from `own`, and checks its signature. It rejects if the file cannot be read; one that is read but
 * refused gives a list with that problem. Signatures, keys and names are looked up through `backend`.
 */
export async function loadSignedFile(
  backend: Backend,
  options: LoadOptions & { readonly path: string },
  request: SignatureRequest,
  own = backend.disk,
): Promise<ChecksumList> {
  const original = new Original(backend.disk, options, request);
  const chunks = original.keep(chunksOfList(own, options.path));
  return original.sign(
    backend,
    await loadChecksumBytes(backend.disk, chunks, { observe: request.observe, ...options }),
  );
}

/** For a caller that wants no entries, and so would not have an unsigned list read. */
export async function signatureOfList(
  backend: Backend,
  options: LoadOptions & { readonly path: string },
  request: SignatureRequest,
): Promise<Signature | undefined> {
  const isSigned =
    (await maySignItself(backend.disk, options.path)) ||
    (await candidatesFor(backend.disk, options.path, request)).length > 0;
  if (!isSigned) return undefined;
  return (await loadSignedFile(backend, options, request)).signature;
}

export async function maySignItself(disk: Disk, path: string): Promise<boolean> {
  const head = (await readAtMost(disk.read(path), 0)).subarray(0, 4096);
  return /^(?:-----BEGIN PGP SIGNED|untrusted comment:)/m.test(new TextDecoder().decode(head));
}

function claimsOf(entries: FoldedEntries): string {
  return JSON.stringify(
    Array.from({ length: entries.length }, (_, place) => {
      const { name, algorithm, expected, isStated, extras } = entries.entryAt(place);
      return [name, algorithm.id, expected, isStated, extras?.size?.bytes, extras?.otherNames, extras?.isSecondary];
    }),
  );
}
