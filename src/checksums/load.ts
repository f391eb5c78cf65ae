import { readAtMost, type Disk } from '../engine/disk/disk';
import {
  decodeLines,
  MAX_FILE_BYTES,
  RefusedFile,
  refuseIfBinary,
  refuseIfTooLarge,
  splitLines,
  type Text,
} from './reading/decode';
import type { ChecksumList } from './reading/list';
import { parseChecksums, type ParseOptions } from './reading/parse';

/** Rejects if the file cannot be read. One that is read but refused gives a list with that problem. */
export function loadChecksumFile(
  disk: Disk,
  path: string,
  options: Omit<ParseOptions, 'fileName'> = {},
): Promise<ChecksumList> {
  const chunks = async function* (): AsyncGenerator<Uint8Array> {
    refuseIfTooLarge((await disk.stat(path)).size);
    yield* disk.read(path);
  };
  return loadChecksumBytes(chunks(), { ...options, fileName: disk.path.basename(path) });
}

export function loadChecksumBytes(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: ParseOptions,
): Promise<ChecksumList> {
  const screened = async function* (): AsyncGenerator<Uint8Array> {
    let isFirst = true;
    for await (const chunk of chunks) {
      if (isFirst && chunk.length >= 4096) refuseIfBinary(chunk);
      isFirst = false;
      yield chunk;
    }
  };
  return parseOrRefuse(
    readAtMost(screened(), MAX_FILE_BYTES).then((bytes) => decodeLines(bytes, options.signal)),
    options,
  );
}

export function loadChecksumText(text: string, options: ParseOptions): Promise<ChecksumList> {
  return parseOrRefuse(splitLines(text, options.signal), options);
}

export function listWithProblem(message: string): ChecksumList {
  return { lines: [], entries: [], problems: [{ message }], notes: [], isSigned: false, isNulEnded: false };
}

async function parseOrRefuse(text: Promise<Text>, options: ParseOptions): Promise<ChecksumList> {
  try {
    return await parseChecksums(await text, options);
  } catch (error) {
    if (!(error instanceof RefusedFile)) throw error;
    return listWithProblem(error.message);
  }
}
