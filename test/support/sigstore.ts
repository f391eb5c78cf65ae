// A Sigstore instance of our own, from @sigstore/mock, and the files that publishers make with one. Node's crypto signs.
import { initializeCA, initializeCTLog, initializeTLog, initializeTSA } from '@sigstore/mock';
import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, sign, type KeyObject } from 'node:crypto';
import path from 'node:path';
import { cli } from './command-line';
import { folderWith, sha256, type Files } from './files';

export const ACTIONS = 'https://token.actions.githubusercontent.com';
export const GOOGLE = 'https://accounts.google.com';
export const IN_TOTO = 'application/vnd.in-toto+json';
export const PROVENANCE = 'https://slsa.dev/provenance/v1';
export const ROOT_DATE = '2024-03-01';

type Content = string | Uint8Array;

export interface Who {
  readonly name: string;
  readonly issuer: string;
  /** By the last number of Fulcio's OID. */
  readonly extensions?: Record<number, string>;
}

export const person = (name = 'releases@example.org', issuer = GOOGLE): Who => ({ name, issuer });

/** `host` is the repository that holds the workflow, if that is a shared one. */
export function workflow({
  repo = 'orbit/tool',
  host = '',
  file = 'release.yml',
  ref = 'refs/tags/v1.2.3',
  id = '7',
} = {}): Who {
  const address = (repository: string) => `https://github.com/${repository}/.github/workflows/${file}@${ref}`;
  const extensions = { 12: `https://github.com/${repo}`, 14: ref, 15: id, 18: address(repo) };
  return { name: address(host || repo), issuer: ACTIONS, extensions };
}

export const base64 = (content: Content | ArrayBufferView) => Buffer.from(content as Uint8Array).toString('base64');
export const pem = (label: string, der: Uint8Array) =>
  `-----BEGIN ${label}-----\n${base64(der).replace(/.{64}(?!$)/g, '$&\n')}\n-----END ${label}-----\n`;
/** Node 20 can deadlock when it exports a key that it has just generated as a JWK, which the mock does. A key that it has parsed is safe. */
export function newKey(kind = 'P-256') {
  const { privateKey } = generateKeyPairSync((kind === 'ed25519' ? kind : 'ec') as 'ec', {
    namedCurve: kind,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
  return { privateKey: createPrivateKey(privateKey), publicKey: createPublicKey(privateKey) };
}
export const pemOf = (key: KeyObject) => String(key.export({ type: 'spki', format: 'pem' }));
const derOf = (key: KeyObject) => key.export({ type: 'spki', format: 'der' });
const hash = (algorithm: string, content: Content) => createHash(algorithm).update(content).digest();

/** An in-toto statement about these files. */
export function statement(files: Record<string, Content>, algorithm = 'sha256', predicateType = PROVENANCE) {
  const subject = Object.entries(files).map(([name, content]) => ({
    name,
    digest: { [algorithm]: hash(algorithm, content).toString('hex') },
  }));
  return { _type: 'https://in-toto.io/Statement/v1', subject, predicateType, predicate: {} };
}

export type Instance = Awaited<ReturnType<typeof sigstoreInstance>>;

export async function sigstoreInstance() {
  const keys = { authority: newKey(), certificateLog: newKey(), log: newKey(), timestamps: newKey() };
  // The mock reads this object whenever it needs the time. Its own certificates are valid from today.
  const clock = new Date();
  const certificateLog = await initializeCTLog(keys.certificateLog, clock);
  const authority = await initializeCA(keys.authority, certificateLog, clock);
  const log = await initializeTLog('https://rekor.test', keys.log, clock);
  const timestamps = await initializeTSA(keys.timestamps, clock);
  const now = Math.ceil(Date.now() / 1000) * 1000;
  clock.setTime(now);

  const validFor = { start: `${ROOT_DATE}T00:00:00Z` };
  const logOf = (baseUrl: string, der: Buffer) => ({
    baseUrl,
    hashAlgorithm: 'SHA2_256',
    publicKey: { rawBytes: base64(der), keyDetails: 'PKIX_ECDSA_P256_SHA_256', validFor },
    logId: { keyId: base64(hash('sha256', der)) },
  });
  const chainOf = (...chain: ArrayBufferView[]) => ({
    uri: 'https://sigstore.test',
    certChain: { certificates: chain.map((der) => ({ rawBytes: base64(der) })) },
    validFor,
  });
  const root = {
    mediaType: 'application/vnd.dev.sigstore.trustedroot+json;version=0.1',
    tlogs: [logOf('https://rekor.test', log.publicKey)],
    ctlogs: [logOf('https://ctfe.test', certificateLog.publicKey)],
    certificateAuthorities: [chainOf(authority.rootCertificate)],
    timestampAuthorities: [chainOf(timestamps.intCertificate, timestamps.rootCertificate)],
  };

  async function certify({ name, issuer, extensions = {} }: Who, key = newKey()) {
    const all = Object.entries({ 8: issuer, ...extensions }).map(([number, value]) => ({
      oid: `1.3.6.1.4.1.57264.1.${number}`,
      value,
      legacy: Number(number) <= 6,
    }));
    const request = { publicKey: derOf(key.publicKey), subjectAltName: name, extensions: all };
    const der = Buffer.from((await authority.issueCertificate(request)) as Uint8Array);
    return { key, pem: pem('CERTIFICATE', der), material: { certificate: { rawBytes: base64(der) } } };
  }

  /** Without `who`, it signs with a plain key. */
  async function signerFor(who: Who | undefined, key = newKey()) {
    if (who) return certify(who, key);
    return {
      key,
      pem: pemOf(key.publicKey),
      material: { publicKey: { hint: base64(hash('sha256', derOf(key.publicKey))) } },
    };
  }

  /** `delay` is the time from the certificate to the log entry, in minutes. A certificate lasts for ten. */
  async function logged(kind: string, spec: object, delay = 0) {
    clock.setTime(now + delay * 60_000);
    const [entry] = Object.values(await log.log({ apiVersion: '0.0.1', kind, spec }));
    clock.setTime(now);
    const { inclusionProof: proof, signedEntryTimestamp } = entry.verification;
    return {
      logIndex: String(entry.logIndex),
      logId: { keyId: base64(Buffer.from(entry.logID, 'hex')) },
      kindVersion: { kind, version: '0.0.1' },
      integratedTime: String(entry.integratedTime),
      inclusionPromise: { signedEntryTimestamp },
      inclusionProof: {
        logIndex: '0',
        treeSize: '1',
        rootHash: base64(Buffer.from(proof.rootHash, 'hex')),
        hashes: [],
        checkpoint: { envelope: proof.checkpoint },
      },
      canonicalizedBody: entry.body,
    };
  }

  const bundleOf = (material: object, entry: object, content: object) => ({
    mediaType: 'application/vnd.dev.sigstore.bundle.v0.3+json',
    verificationMaterial: { ...material, tlogEntries: [entry] },
    ...content,
  });

  return {
    root,
    rootFile: path.join(folderWith({ 'root.json': JSON.stringify(root) }), 'root.json'),
    certify,

    /** What `cosign sign-blob --bundle` writes. */
    async signBlob(content: Content, who: Who | undefined, { key = newKey(), delay = 0, algorithm = 'sha256' } = {}) {
      const signer = await signerFor(who, key);
      const signature = base64(sign(algorithm, Buffer.from(content), key.privateKey));
      const digest = hash(algorithm, content);
      const data = { hash: { algorithm, value: digest.toString('hex') } };
      const spec = { data, signature: { content: signature, publicKey: { content: base64(signer.pem) } } };
      const messageDigest = { algorithm: algorithm.replace('sha', 'SHA2_'), digest: base64(digest) };
      return bundleOf(signer.material, await logged('hashedrekord', spec, delay), {
        messageSignature: { messageDigest, signature },
      });
    },

    /** `payload` is a statement, or else any text. */
    async attest(payload: object | string, who: Who | undefined, payloadType = IN_TOTO) {
      const signer = await signerFor(who);
      const bytes = Buffer.from(typeof payload === 'string' ? payload : JSON.stringify(payload));
      const head = `DSSEv1 ${Buffer.byteLength(payloadType)} ${payloadType} ${bytes.length} `;
      const sig = base64(sign('sha256', Buffer.concat([Buffer.from(head), bytes]), signer.key.privateKey));
      const spec = {
        payloadHash: { algorithm: 'sha256', value: sha256(bytes) },
        signatures: [{ signature: sig, verifier: base64(signer.pem) }],
      };
      const dsseEnvelope = { payload: base64(bytes), payloadType, signatures: [{ sig }] };
      return bundleOf(signer.material, await logged('dsse', spec), { dsseEnvelope });
    },

    /** Adds an RFC 3161 timestamp over the bundle's signature. */
    async stamp(bundle) {
      const signature = bundle.messageSignature?.signature ?? bundle.dsseEnvelope.signatures[0].sig;
      const signedTimestamp = await timestamps.timestamp({
        artifactHash: hash('sha256', Buffer.from(signature, 'base64')),
        hashAlgorithmOID: '2.16.840.1.101.3.4.2.1',
        nonce: 1,
        policyOID: '1.2.3',
      });
      const rfc3161Timestamps = [{ signedTimestamp: base64(signedTimestamp) }];
      return withMaterial(bundle, { timestampVerificationData: { rfc3161Timestamps } });
    },
  };
}

export const withMaterial = (bundle, material: object) => ({
  ...bundle,
  verificationMaterial: { ...bundle.verificationMaterial, ...material },
});

export const certificateOf = ({ verificationMaterial }) =>
  pem('CERTIFICATE', Buffer.from(verificationMaterial.certificate.rawBytes, 'base64'));

/** The other layouts, each made from a bundle of version 0.3. */
export const LAYOUTS = {
  version: (bundle, version: string) => ({
    ...withMaterial(bundle, {
      certificate: undefined,
      x509CertificateChain: { certificates: [bundle.verificationMaterial.certificate] },
    }),
    mediaType: `application/vnd.dev.sigstore.bundle+json;version=${version}`,
  }),
  oldCosign(bundle) {
    const [{ inclusionPromise, canonicalizedBody, integratedTime, logIndex, logId }] =
      bundle.verificationMaterial.tlogEntries;
    return {
      base64Signature: bundle.messageSignature?.signature ?? base64(JSON.stringify(bundle.dsseEnvelope)),
      cert: bundle.verificationMaterial.certificate && base64(certificateOf(bundle)),
      rekorBundle: {
        SignedEntryTimestamp: inclusionPromise.signedEntryTimestamp,
        Payload: {
          body: canonicalizedBody,
          integratedTime: Number(integratedTime),
          logIndex: Number(logIndex),
          logID: Buffer.from(logId.keyId, 'base64').toString('hex'),
        },
      },
    };
  },
  pep740: ({ dsseEnvelope, verificationMaterial }) => ({
    version: 1,
    envelope: { statement: dsseEnvelope.payload, signature: dsseEnvelope.signatures[0].sig },
    verification_material: {
      certificate: verificationMaterial.certificate.rawBytes,
      transparency_entries: verificationMaterial.tlogEntries,
    },
  }),
  pypiProvenance: (bundle) => ({ version: 1, attestation_bundles: [{ attestations: [LAYOUTS.pep740(bundle)] }] }),
  npm: (bundle, ofRegistry) => ({
    attestations: [
      { predicateType: 'https://github.com/npm/attestation/tree/main/specs/publish/v0.1', bundle: ofRegistry },
      { predicateType: PROVENANCE, bundle },
    ],
  }),
  envelope: (bundle) => ({
    ...bundle.dsseEnvelope,
    signatures: [{ ...bundle.dsseEnvelope.signatures[0], cert: certificateOf(bundle) }],
  }),
};

/** Objects become JSON, and arrays JSON Lines. */
export function asFiles(files: Record<string, Content | object>): Files {
  const saved = (value: Content | object) => {
    if (typeof value === 'string' || value instanceof Uint8Array) return value;
    return [value]
      .flat()
      .map((document) => `${JSON.stringify(document)}\n`)
      .join('');
  };
  return Object.fromEntries(Object.entries(files).map(([name, value]) => [name, saved(value)]));
}

/** Runs a command with `--json` among these files. `outcome` is the signature's status, the verdict and the exit status. */
export async function runSigned(files: Record<string, Content | object>, args: string[]) {
  const { status, stdout, stderr } = await cli(folderWith(asFiles(files)), [...args, '--json']);
  const json = stdout === '' ? {} : JSON.parse(stdout);
  const signers = json.signature?.signers ?? [];
  const said = [stderr, json.notes, json.signature?.notes, signers.map(({ notes }) => notes)].flat(3).join('\n');
  return { ...json, signers, said, exit: status, outcome: `${json.signature?.status} ${json.verdict} ${status}` };
}
