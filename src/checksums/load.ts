import { readAtMost, type Disk } from '../engine/disk/disk';
import type { Whereabouts } from './finding/base';
import { Folders } from './finding/folders';
import { neighboursOf } from './finding/neighbours';
import { encodingNamed, readInCodePage, reconsider } from './reading/code-pages';
import {
  decodeUnicode,
  MAX_FILE_BYTES,
  RefusedFile,
  refuseIfBinary,
  refuseIfTooLarge,
  splitLines,
  UTF8,
} from './reading/decode';
import type { ChecksumList } from './reading/list';
import { readList, type ReadOptions } from './reading/read';

/** How a list is read depends on which names are beside it, so loading it needs to know where it is. */
export type LoadOptions = Whereabouts & Pick<ReadOptions, 'algorithm'>;

/**
 * Rejects if the file cannot be read. One that is read but refused gives a list with that problem. Names are looked up
 * through `around`.
 */
export function loadChecksumFile(
  disk: Disk,
  options: LoadOptions & { readonly path: string },
  around = disk,
): Promise<ChecksumList> {
  const chunks = async function* (): AsyncGenerator<Uint8Array> {
    refuseIfTooLarge((await disk.stat(options.path)).size);
    yield* disk.read(options.path);
  };
  return loadChecksumBytes(around, chunks(), options);
}

export function loadChecksumBytes(
  disk: Disk,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: LoadOptions,
): Promise<ChecksumList> {
  const screened = async function* (): AsyncGenerator<Uint8Array> {
    let isFirst = true;
    for await (const chunk of chunks) {
      if (isFirst && chunk.length >= 4096) refuseIfBinary(chunk);
      isFirst = false;
      yield chunk;
    }
  };
  return readOrRefuse(disk, options, async (reading) => {
    const bytes = await readAtMost(screened(), MAX_FILE_BYTES);
    const text = await decodeUnicode(bytes, options.signal);
    return text ? reconsider(bytes, await readList(text, reading), reading) : readInCodePage(bytes, reading);
  });
}

/** For the text in an editor, which calls its encoding `encoding`. */
export function loadChecksumText(
  disk: Disk,
  text: string,
  options: LoadOptions,
  encoding = 'utf8',
): Promise<ChecksumList> {
  return readOrRefuse(disk, options, async (reading) =>
    readList(await splitLines(text, await encodingNamed(encoding), options.signal), reading),
  );
}

export function listWithProblem(message: string): ChecksumList {
  const nothing = { lines: [], entries: [], notes: [], isSigned: false, isNulEnded: false };
  return { ...nothing, format: undefined, encoding: UTF8, problems: [{ message }] };
}

async function readOrRefuse(
  disk: Disk,
  options: LoadOptions,
  read: (reading: ReadOptions) => Promise<ChecksumList>,
): Promise<ChecksumList> {
  const { path = '', algorithm, signal } = options;
  try {
    return await read({
      fileName: disk.path.basename(path),
      around: neighboursOf(new Folders(disk), options),
      algorithm,
      signal,
    });
  } catch (error) {
    if (!(error instanceof RefusedFile)) throw error;
    return listWithProblem(error.message);
  }
}
