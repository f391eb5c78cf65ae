// Checksum files, verified as the API verifies them.
import path from 'node:path';
import { createApi } from '../../src/api/api';
import { loadChecksumBytes } from '../../src/checksums/load';
import { verifySavedFile, type SavedFileOptions } from '../../src/checksums/verifying/saved-file';
import { folderWith, type Files } from './files';
import { backend } from './product';

/** What the API's `verifyChecksumFile` runs, before that turns the report into its public form. */
export function verify(folder: string, name: string, options: SavedFileOptions = {}, using = backend) {
  return verifySavedFile(using, path.join(folder, name), options);
}

/** Verifies `list` beside `a.txt`, which holds `abc`, and `b.txt`, which holds `b`. */
export function check(list: string | Buffer, files: Files = {}, name = 'list', options: SavedFileOptions = {}) {
  const folder = folderWith({ 'a.txt': 'abc', 'b.txt': 'b', ...files, [name]: list });
  return createApi(backend).verifyChecksumFile(path.join(folder, name), options);
}

const EMPTY = folderWith();

/** Only parses a checksum file that is not on the disk, as if it were `name` in `folder`. */
export function read(content: string | Uint8Array, name: string, folder = EMPTY) {
  return loadChecksumBytes(backend.disk, [Buffer.from(content)], { folder, path: path.join(folder, name) });
}
