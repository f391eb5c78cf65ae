import type { ChecksumText } from '../checksum-text';
import type { AlgorithmHint } from '../algorithm-hint';
import { certutil } from './certutil';
import { debian } from './debian';
import type { Format } from './format';
import { gentoo } from './gentoo';
import { fastSum, gnu } from './gnu';
import { gpg } from './gpg';
import { hashdeep } from './hashdeep';
import { links } from './links';
import { packages } from './packages';
import { powershellList, powershellTable } from './powershell';
import { rhash } from './rhash';
import { sevenZip } from './seven-zip';
import { isSfv, sfv, sfvAmongOthers } from './sfv';
import { md5deep, sum } from './sized';
import { table } from './table';
import { tagged } from './tagged';

const FORMATS: readonly Format[] = [
  gnu,
  fastSum,
  tagged,
  hashdeep,
  packages,
  debian,
  gentoo,
  powershellTable,
  powershellList,
  sevenZip,
  certutil,
  links,
  md5deep,
  sum,
  table,
  gpg,
  rhash,
];

/**
 * Returns the formats to try, in order. No line matches two formats, except for SFV, whose names can look like
 * anything. So SFV comes first only if the file as a whole looks like SFV.
 */
export function formatsFor(checksumText: ChecksumText, implied: AlgorithmHint | undefined): readonly Format[] {
  return isSfv(checksumText, implied) ? [sfv, ...FORMATS] : [...FORMATS, sfvAmongOthers];
}
