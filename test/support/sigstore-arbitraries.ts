// True Sigstore files in every layout, with random damage to their structure, their values and their text.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { UsageError } from '../../src/common/errors';
import { SignatureError } from '../../src/signatures/content';
import { compareSigner } from '../../src/signatures/identity/expected';
import { readPastedSigner } from '../../src/signatures/identity/pasted';
import { patternLibrary } from '../../src/signatures/identity/patterns';
import { readSignature } from '../../src/signatures/schemes';
import { signedDataOfBytes } from '../../src/signatures/signed-data';
import { engine } from './product';
import { ACTIONS, LAYOUTS, sigstoreInstance, statement, workflow } from './sigstore';

const TOOL = 'the tool';
const ODD_VALUES = [null, undefined, 0, -1, 1e308, '', '0', '-1', 'AAAA', '====', true, [], [[]], [null], {}, [{}]];

const change = fc.record({
  where: fc.nat(),
  how: fc.constantFrom('replace', 'copy', 'double', 'flip', 'flip', 'cut'),
  amount: fc.nat(),
});

/** Each place in a JSON value, as its parent and its key. */
function placesIn(parent): [object, string][] {
  if (typeof parent !== 'object' || parent === null) return [];
  return Object.keys(parent).flatMap((key) => [[parent, key] as [object, string], ...placesIn(parent[key])]);
}

function apply(holder: object, { where, how, amount }) {
  const places = placesIn(holder);
  const [parent, key] = places[where % places.length];
  const value = parent[key];
  const [otherParent, otherKey] = places[amount % places.length];
  if (how === 'copy') parent[key] = structuredClone(otherParent[otherKey]);
  else if (how === 'double') parent[key] = Array.isArray(value) ? [...value, ...structuredClone(value)] : [value];
  else if (how === 'replace' || typeof value !== 'string')
    parent[key] = structuredClone(ODD_VALUES[amount % ODD_VALUES.length]);
  else {
    const encoding = /^[\w+/]{16,}=*$/.test(value) ? 'base64' : 'utf8';
    const bytes = Buffer.from(value, encoding);
    const at = amount % (bytes.length || 1);
    bytes[at] ^= 1 << (where % 8);
    parent[key] = bytes.subarray(0, how === 'cut' ? at : undefined).toString(encoding);
  }
}

/** A damaged file is refused or judged. It is never good for another file, or as anyone but its true signer. */
export async function sigstoreFilesParse() {
  const instance = await sigstoreInstance();
  const blob = await instance.stamp(await instance.signBlob(TOOL, workflow()));
  const attestation = await instance.attest(statement({ 'tool.zip': TOOL }), workflow());
  const samples = [
    blob,
    attestation,
    LAYOUTS.version(blob, '0.1'),
    LAYOUTS.oldCosign(blob),
    LAYOUTS.oldCosign(attestation),
    LAYOUTS.pep740(attestation),
    LAYOUTS.pypiProvenance(attestation),
    LAYOUTS.npm(attestation, attestation),
    LAYOUTS.envelope(attestation),
  ].map((sample) => JSON.stringify(sample));
  const trustedRoot = { name: 'root', id: 'root', read: async () => Buffer.from(JSON.stringify(instance.root)) };
  const keys = { named: [], all: async () => [], trusts: () => true, isMeantForFile: async () => true, trustedRoot };
  const source = { name: 'x', readCertificate: async () => undefined };
  const changes = fc.array(change, { minLength: 1, maxLength: 3 });
  const cut = fc.option(fc.nat(), { freq: 2, nil: undefined });
  return fc.asyncProperty(fc.nat(samples.length - 1), changes, cut, fc.nat(3), async (index, changes, cut, file) => {
    const holder = { document: JSON.parse(samples[index]) };
    for (const each of changes) apply(holder, each);
    const text = JSON.stringify(holder.document) ?? '';
    const saved = cut !== undefined && cut % 8 === 0 ? text.slice(0, cut % (text.length + 1)) : text;
    const content = file === 0 ? 'another file' : TOOL;
    try {
      const subject = signedDataOfBytes(engine, 'tool.zip', [Buffer.from(content)], {});
      const signers = (await readSignature(Buffer.from(saved))?.check(subject, keys, source)) ?? [];
      for (const { identity } of signers.filter(({ status }) => status === 'trusted'))
        assert.deepEqual(
          [content, identity.name, identity.repository],
          [TOOL, workflow().name, 'https://github.com/orbit/tool'],
        );
    } catch (error) {
      if (!(error instanceof SignatureError)) throw error;
    }
  });
}

/** Whatever is pasted is refused or read. Text that does not mention a stranger never confirms one. */
export async function pastedSignersParse() {
  const patterns = await patternLibrary();
  const { name, issuer } = workflow({ repo: 'zed/zed' });
  const stranger = {
    name,
    issuer,
    repository: 'https://github.com/zed/zed',
    ref: 'refs/tags/v1.2.3',
    callingWorkflow: name,
  };
  const piece = fc.oneof(
    {
      weight: 8,
      arbitrary: fc.constantFrom(
        ...[
          ' --certificate-identity ',
          ' --certificate-identity-regexp=',
          ' --repo ',
          ' --owner ',
          ' --signer-workflow ',
        ],
        ...[` --certificate-oidc-issuer ${ACTIONS} `, ' --certificate-oidc-issuer-regexp ', ' --source-tag ', 'X='],
        ...[
          'https://',
          'github.com/',
          'orbit',
          '/tool',
          '/.github/workflows/release.yml',
          '@',
          'refs/tags/',
          'example.org',
        ],
        ...[
          '$X',
          '${X}',
          '<x>',
          '.*',
          '.+',
          '[^/]+',
          '\\w+',
          '|',
          '(',
          ')',
          '\\Q',
          '\\E',
          '^',
          '$',
          "'",
          '"',
          ' ',
          '/',
          '\\',
        ],
      ),
    },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
  );
  return fc.asyncProperty(fc.array(piece, { maxLength: 12, size: 'max' }), async (pieces) => {
    try {
      assert.notEqual(compareSigner(readPastedSigner(pieces.join(''), patterns).expected, stranger).kind, 'same');
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  });
}
