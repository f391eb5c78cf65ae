import { lazyLibrary } from '../../libraries';
import type * as Exports from './verifier';

export type SigstoreLibrary = typeof Exports;

export const sigstoreLibrary = lazyLibrary<SigstoreLibrary>('sigstore/verifier.js', 'library');
