// Loads OpenPGP.js. It is licensed under the LGPL, so it stays a separate, unmodified file that a user can replace.
import type * as OpenPgp from 'openpgp';
import { lazyLibrary } from '../../libraries';

export type Library = typeof OpenPgp;

export const openPgp = lazyLibrary<Library>('openpgp/openpgp.min.js', 'openpgp');
