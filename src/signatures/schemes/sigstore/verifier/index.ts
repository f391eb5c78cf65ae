// The entry point of `dist/sigstore/verifier.js`. It takes and returns plain data, and has no messages for users.
export { readCertificate } from './certificates';
export { checkProofs } from './proofs';
export { fingerprintOf } from './public-key';
export { publicRoot, readTrustedRoot, type TrustedRoot } from './trusted-root';
export { isSignedBy, mayBeSignedBy } from './signing';
