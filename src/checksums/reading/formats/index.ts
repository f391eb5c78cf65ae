import type { Dialect } from '../scanner';
import { certutil } from './certutil';
import { columns } from './columns';
import { comment } from './comment';
import { debian } from './debian';
import { distinfo } from './distinfo';
import { gnu } from './gnu';
import { gpg } from './gpg';
import { hashdeep } from './hashdeep';
import { heading } from './heading';
import { links } from './links';
import { nameFirst } from './name-first';
import { powershellList, powershellTable } from './powershell';
import { sevenZip } from './seven-zip';
import { sfv } from './sfv';
import { signed } from './signed';
import { sized } from './sized';
import { stanza } from './stanza';
import { tagged } from './tagged';

/** A line goes to the first dialect that takes it, so the strict come before the lenient. */
export const DIALECTS: readonly Dialect[] = [
  sfv,
  gnu,
  signed,
  comment,
  tagged,
  distinfo,
  hashdeep,
  debian,
  powershellTable,
  powershellList,
  sevenZip,
  certutil,
  links,
  sized,
  columns,
  stanza,
  heading,
  gpg,
  nameFirst,
];
