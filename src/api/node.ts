// The entry point of the npm package. The sidecar starts on first use, and does not prevent the process from exiting.
import { nodeDisk } from '../engine/disk/node-disk';
import { bundledSidecar } from '../engine/sidecar/process';
import { SidecarEngine } from '../engine/sidecar/sidecar-engine';
import { locateLibraries } from '../signatures/libraries';
import { createApi } from './api';

locateLibraries(() => ({ disk: nodeDisk, path: __dirname }));

export const {
  algorithms,
  hashFiles,
  hashBytes,
  createHasher,
  createHashStream,
  pbkdf2,
  verifyChecksumFile,
  verifySignature,
  verifyFile,
  verifyFolder,
  verifyArchive,
  hashArchive,
  compare,
  createChecksumFile,
  updateChecksumFile,
  hashFolder,
  tree,
  bao,
  sequence,
} = createApi({ engine: new SidecarEngine({ binary: bundledSidecar(__dirname) }), disk: nodeDisk });
