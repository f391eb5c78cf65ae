// Sigstore's own conformance cases, and signatures that publishers have made.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { overriding } from '../../../../src/engine/overriding';
import { signatureRequestFrom, type SignatureArguments } from '../../../../src/signatures/arguments';
import { sigstoreLibrary } from '../../../../src/signatures/schemes/sigstore/library';
import { DEFAULT_POLICY, doneOf, signaturePolicy, verify } from '../../../../src/verify';
import { cli } from '../../../support/command-line';
import { folderWith, writeFiles } from '../../../support/files';
import { backend, conformanceFile } from '../../../support/product';

const BEACON =
  'https://github.com/sigstore-conformance/extremely-dangerous-public-oidc-beacon/.github/workflows/extremely-dangerous-oidc-beacon.yml@refs/heads/main';
const ACTIONS = 'https://token.actions.githubusercontent.com';

describe("Sigstore's conformance cases", () => {
  it('pass or are refused as their names say', async function () {
    const folder = conformanceFile(this, 'signatures/sigstore/conformance');
    const passed: string[] = [];
    const names = readdirSync(folder).filter((name) => existsSync(path.join(folder, name, 'bundle.sigstore.json')));
    for (const name of names) {
      const own = (file: string) =>
        existsSync(path.join(folder, name, file)) ? path.join(folder, name, file) : undefined;
      const text = (file: string) => own(file) && readFileSync(own(file), 'utf8').trim();
      const identity = [
        '--certificate-identity',
        text('identity') ?? BEACON,
        '--certificate-oidc-issuer',
        text('issuer') ?? ACTIONS,
      ];
      const { status } = await cli(folder, [
        ...['verify', own('artifact') ?? 'a.txt', '--signature', own('bundle.sigstore.json')],
        ...(own('key.pub') ? ['--key', own('key.pub')] : identity),
        ...(own('trusted_root.json') ? ['--trusted-root', own('trusted_root.json')] : []),
      ]);
      assert.ok(status === 0 || status === 1, name);
      if (status === 0) passed.push(name);
    }
    assert.deepEqual(
      passed,
      names.filter((name) => !name.endsWith('_fail')),
    );
    assert.deepEqual([names.length, passed.length], [70, 21]);
  });

  it('use the same public root as Hashwright', async function () {
    const root = readFileSync(conformanceFile(this, 'signatures/sigstore/roots/public-good.json'), 'utf8');
    const library = await sigstoreLibrary();
    assert.deepEqual(
      library.publicRoot().instances.map(withoutFunctions),
      library.readTrustedRoot([JSON.parse(root)]).instances.map(withoutFunctions),
    );
  });
});

const withoutFunctions = (material: object) => ({ ...material, publicKey: undefined });

describe("publishers' Sigstore signatures", () => {
  it('have their status with their signer, and are trusted with no other signer or file', async function () {
    const real = conformanceFile(this, 'signatures/sigstore/real');
    const rows = readFileSync(path.join(real, 'INDEX.tsv'), 'utf8').trim().split('\n').slice(1);
    assert.equal(rows.length, 18);
    for (const row of rows) {
      const [name, artifact, signature, identity, issuer, expected, , , , , repository] = row.split('\t');
      const read = (file: string) => readFileSync(path.join(real, name, file));
      const file = artifact.replace(/\.sha(?:256|512)$/, '');
      const certificate = signature.replace(/\.sig$/, '.pem');
      const folder = folderWith({ [signature]: read(signature) });
      if (existsSync(path.join(real, name, certificate))) writeFiles(folder, { [certificate]: read(certificate) });
      writeFiles(folder, { [file]: file === artifact ? read(file) : 'a stand-in' });

      // Of a program or a package, there is only the hash. The engine gives that for a stand-in of the same name.
      const known =
        file === artifact ? {} : { [path.extname(artifact).slice(1)]: String(read(artifact)).split(/\s/)[0] };
      const engine = overriding(backend.engine, {
        hashFiles: async (...args) =>
          (await backend.engine.hashFiles(...args)).map((result) => ({
            ...result,
            digests: { ...result.digests, ...known },
          })),
      });
      const statusWith = async (named: SignatureArguments, host = { ...backend, engine }) => {
        const policy = { ...DEFAULT_POLICY, ...signaturePolicy(await signatureRequestFrom(host.disk, named)) };
        const target = { kind: 'signature', path: path.join(folder, file), isChecksumFile: false } as const;
        return doneOf([(await verify(host, target, policy)).evidence.ownSignature])[0].status;
      };

      const isShared = repository !== '-' && !identity.startsWith(`${repository}/`);
      const byName = { certificateIdentity: identity, certificateOidcIssuer: issuer };
      const bySigner = isShared ? { ...byName, repo: repository } : byName;
      const signer: SignatureArguments = identity.startsWith('key: ')
        ? { keys: [path.join(real, name, identity.slice(5))] }
        : bySigner;
      assert.equal(await statusWith(signer), expected.split(' ')[0], signature);

      const root = /roots\/[\w.]+/.exec(expected)?.[0];
      const trustedRoot = root && path.join(real, '..', root);
      if (root) assert.equal(await statusWith({ ...signer, trustedRoot }), 'trusted');
      if (repository !== '-' && expected === 'trusted') assert.equal(await statusWith({ repo: repository }), 'trusted');
      const misses: SignatureArguments[] = signer.keys
        ? [{}]
        : [
            {},
            { ...signer, certificateIdentity: identity.slice(0, -1) },
            { ...signer, certificateIdentity: `${identity}0` },
            { ...signer, certificateIdentity: undefined, certificateIdentityRegexp: `\\Q${identity.slice(1)}\\E` },
            { ...signer, certificateOidcIssuer: 'https://login.microsoftonline.com' },
            ...(isShared ? [byName, { repo: identity }] : []),
          ];
      for (const miss of misses)
        assert.notEqual(await statusWith({ ...miss, trustedRoot }), 'trusted', JSON.stringify(miss));

      writeFiles(folder, { [file]: 'another file' });
      assert.equal(
        await statusWith({ ...signer, trustedRoot, signature: path.join(folder, signature) }, backend),
        'bad',
        signature,
      );
    }
  });
});
