import { execaSync } from 'execa';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from './files';

/** A file of zeros that takes no room, where the volume allows. By default it is too long to be hashed to its end. */
export function sparseFile(size = 2 ** 40, name = 'f') {
  const file = path.join(folderWith({ [name]: '' }), name);
  // NTFS sets aside the whole length unless it is told not to.
  if (process.platform === 'win32') execaSync('fsutil', ['sparse', 'setflag', file], { reject: false });
  truncateSync(file, size);
  return file;
}
