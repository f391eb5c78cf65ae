// Sigstore's bundles, attestations and keys, through the command line and the API.
import { ed25519, ed25519ph } from '@noble/curves/ed25519.js';
import assert from 'node:assert/strict';
import { constants, generateKeyPairSync, sign } from 'node:crypto';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { requires } from '../../../support/abilities';
import { CLI, cli } from '../../../support/command-line';
import { folderWith, sha256 } from '../../../support/files';
import { api, inDist } from '../../../support/product';
import { needs, outcomeOf, tool } from '../../../support/programs';
import {
  ACTIONS,
  asFiles,
  base64,
  certificateOf,
  GOOGLE,
  LAYOUTS,
  newKey,
  pemOf,
  person,
} from '../../../support/sigstore';
import { PROVENANCE, ROOT_DATE, runSigned, sigstoreInstance, statement, withMaterial } from '../../../support/sigstore';
import { IN_TOTO, workflow, type Instance } from '../../../support/sigstore';

const TOOL = 'the tool';
const LIST = `${sha256(TOOL)}  tool.zip\n`;
const REPO = ['--repo', 'orbit/tool'];

describe('Sigstore', () => {
  let instance: Instance;
  before(async () => {
    instance = await sigstoreInstance();
  });
  const run = (files, ...args: string[]) => runSigned(files, [...args, '--trusted-root', instance.rootFile]);
  const verify = (files, ...flags: string[]) => run({ 'tool.zip': TOOL, ...files }, 'verify', 'tool.zip', ...flags);
  const attest = (files: Record<string, string>, who = workflow()) => instance.attest(statement(files), who);

  it('reads every layout: trusted with the signer, unconfirmed without, and bad for another file', async () => {
    const blob = await instance.signBlob(TOOL, workflow());
    const attestation = await attest({ 'tool.zip': TOOL });
    const layouts = {
      'tool.zip.sigstore.json': blob,
      'tool.zip.sigstore': LAYOUTS.version(blob, '0.1'),
      'tool.zip.sigstore.json.txt': LAYOUTS.version(await instance.stamp(blob), '0.2'),
      'tool.zip.bundle': LAYOUTS.oldCosign(blob),
      'tool.zip.cosign.bundle': LAYOUTS.oldCosign(attestation),
      'tool.zip.intoto.jsonl': [await attest({ 'tool.zip': 'an older release' }), attestation],
      'tool.zip.publish.attestation': LAYOUTS.pep740(attestation),
      'tool.zip.provenance': LAYOUTS.pypiProvenance(attestation),
      'tool.zip.json': LAYOUTS.npm(
        await instance.attest(statement({ 'pkg:npm/tool@1.2.3': TOOL }, 'sha512'), workflow()),
        await instance.attest(statement({ 'pkg:npm/tool@1.2.3': TOOL }, 'sha512'), undefined),
      ),
      'sha256-0123.jsonl': [attestation],
      'multiple.intoto.jsonl': await attest({ 'dist/other.zip': 'other', 'dist/tool.zip': TOOL }),
      'download.json': attestation,
    };
    for (const [name, content] of Object.entries(layouts)) {
      const trusted = await verify({ [name]: content }, ...REPO);
      const others = [
        await verify({ [name]: content }),
        await verify({ [name]: content, 'tool.zip': 'changed' }, ...REPO),
      ];
      assert.deepEqual(
        [trusted, ...others].map(({ outcome }) => outcome),
        ['trusted ok 0', 'unconfirmed incomplete 1', 'bad failed 1'],
        name,
      );
      assert.deepEqual([trusted.signature.files, trusted.signers.length], [[name], 1]);
    }
  });

  it('says who signed, in words and in JSON', async () => {
    const files = { 'tool.zip': TOOL, SHA256SUMS: LIST, 'x.jsonl': await attest({ SHA256SUMS: LIST }) };
    const { signature, signers } = await run(files, 'check', 'SHA256SUMS', ...REPO);
    const { time, notes, ...signer } = signers[0];
    assert.deepEqual(signer, {
      status: 'trusted',
      name: 'GitHub Actions in orbit/tool',
      identity: workflow().name,
      issuer: ACTIONS,
      repository: 'https://github.com/orbit/tool',
      ref: 'refs/tags/v1.2.3',
      predicateType: PROVENANCE,
    });
    assert.equal(signature.scheme, 'sigstore');
    assert.ok(notes.includes(`Signed with Sigstore on ${time.slice(0, 10)}.`));

    for (const [bundle, line] of [
      [files['x.jsonl'], /Built by GitHub Actions in orbit\/tool, from tag v1\.2\.3\. Signer not confirmed/],
      [await instance.signBlob(LIST, person()), /Signed by releases@example\.org \(Google account\)/],
      [
        await instance.attest(statement({ SHA256SUMS: LIST }, 'sha256', 'https://spdx.dev/Document'), workflow()),
        /Signed by GitHub Actions[^]*does not say who built the file/,
      ],
    ] as const) {
      const folder = folderWith(asFiles({ ...files, 'x.jsonl': bundle }));
      const { stderr, status } = await cli(folder, ['check', '--trusted-root', instance.rootFile, 'SHA256SUMS']);
      assert.match(stderr, line);
      assert.equal(status, 0);
    }
  });

  it('gives the same answer for a file, its checksum file, its signature and its folder, and in the API', async () => {
    const bundle = await instance.signBlob(LIST, workflow());
    for (const [list, expected] of [
      [LIST, 'trusted ok'],
      [`${LIST}\n`, 'bad failed'],
    ]) {
      const files = { 'tool.zip': TOOL, SHA256SUMS: list, 'SHA256SUMS.sigstore.json': bundle };
      const commands = ['verify tool.zip', 'check SHA256SUMS', 'check SHA256SUMS.sigstore.json', 'check --audit .'];
      const results = [];
      for (const command of commands) results.push(await run(files, ...command.split(' '), ...REPO));
      const folder = folderWith(asFiles(files));
      const options = {
        certificateIdentity: workflow().name,
        certificateOidcIssuer: ACTIONS,
        trustedRoot: instance.rootFile,
      };
      results.push(
        await api().verifyFile(path.join(folder, 'tool.zip'), undefined, options),
        await api().verifyChecksumFile(path.join(folder, 'SHA256SUMS'), options),
        await api().verifyFolder(folder, options),
      );
      for (const { signature, verdict } of results) assert.equal(`${signature.status} ${verdict}`, expected);
    }
  });

  it('checks all the subjects of an attestation, when it or its folder is named', async () => {
    const subjects = { 'a.zip': 'a', 'b.zip': 'b' };
    const files = { ...subjects, 'provenance.json': await attest({ ...subjects, 'absent.zip': 'c' }) };
    for (const operand of ['provenance.json', '.']) {
      const check = (more: object) =>
        cli(folderWith(asFiles({ ...files, ...more })), [
          'check',
          '--trusted-root',
          instance.rootFile,
          ...REPO,
          operand,
        ]);
      const good = await check({});
      assert.match(good.stdout, /^a\.zip: OK.*\nb\.zip: OK.*\n$/);
      assert.equal(good.status, 0);
      const changed = await check({ 'b.zip': 'changed' });
      assert.match(changed.stdout, /^a\.zip: OK.*\nb\.zip: FAILED/);
      assert.equal(changed.status, 1);
    }
    const alone = await cli(folderWith(asFiles({ 'provenance.json': files['provenance.json'] })), [
      'check',
      'provenance.json',
    ]);
    assert.match(alone.stderr, /This is a Sigstore signature, not a checksum file/);
    assert.equal(alone.status, 1);
  });

  it('follows a named attestation into subfolders, and names the subjects that are not here', async () => {
    const subjects = { 'linux/tool': 'linux', 'mac/tool': 'mac' };
    const files = { ...subjects, 'x.jsonl': await attest({ ...subjects, 'absent.zip': 'c', '../up': 'd' }) };
    const good = await run(files, 'check', 'x.jsonl', ...REPO);
    assert.equal(good.verdict, 'ok');
    assert.match(good.said, /not found, so they were not checked: absent\.zip, up\./);
    assert.equal((await run({ ...files, 'mac/tool': 'linux' }, 'check', 'x.jsonl', ...REPO)).verdict, 'failed');
    const lines = [await attest({ 'linux/tool': 'linux' }), await attest({ 'mac/tool': 'mac' })];
    assert.equal(
      (await run({ ...subjects, 'x.jsonl': lines, tool: 'unrelated' }, 'check', 'x.jsonl', ...REPO)).verdict,
      'ok',
    );
    assert.equal(
      (await run({ ...subjects, 'x.jsonl': lines, 'mac/tool': 'linux' }, 'check', 'x.jsonl', ...REPO)).verdict,
      'failed',
    );
  });

  it("reads an attestation's subjects as downloads unless they are named as checksum files", async () => {
    const subjects = {
      'tool.zip': TOOL,
      SHA256SUMS: LIST,
      'sbom.json': JSON.stringify([{ name: 'gone', sha256: sha256('') }]),
    };
    const files = { ...subjects, 'x.jsonl': await attest(subjects) };
    assert.equal((await run(files, 'check', 'x.jsonl', ...REPO)).verdict, 'ok');
    assert.equal((await run(files, 'check', '--ignore-missing', 'x.jsonl', ...REPO)).verdict, 'ok');
    assert.equal((await run(files, 'check', '--base', '.', 'x.jsonl', ...REPO)).exit, 2);
  });

  it('does not open a subject that is a pipe', async function () {
    requires(this, "Unix's shell and signals", 'permissions');
    needs(this, 'mkfifo');
    const folder = folderWith(
      asFiles({ 'sub/a': 'a', 'x.jsonl': await attest({ 'sub/a': 'a', 'sub/pipe': '', top: '' }) }),
    );
    tool(folder, 'mkfifo', 'sub/pipe', 'top');
    const { stderr } = await cli(folder, ['check', '--trusted-root', instance.rootFile, ...REPO, 'x.jsonl']);
    assert.match(stderr, /were not checked: sub\/pipe, top\./);
  });

  it('still reads a manifest that mentions or embeds a bundle', async () => {
    const bundle = await instance.signBlob(TOOL, workflow());
    const files = [{ name: 'tool.zip', sha256: sha256(TOOL) }];
    for (const manifest of [
      { payloadType: 'application/vnd.acme.firmware', files },
      { files, content_type: bundle.mediaType },
      { files, sigstore: { mediaType: bundle.mediaType, verificationMaterial: {} } },
    ])
      assert.equal(
        (await run({ 'tool.zip': TOOL, 'manifest.json': manifest }, 'check', 'manifest.json')).verdict,
        'ok',
      );
  });

  it("takes cosign's --bundle, and any pattern once the repository is named", async () => {
    const files = { elsewhere: await instance.signBlob(TOOL, workflow()) };
    const flags = ['--bundle=elsewhere', '--certificate-identity-regexp', '.*'];
    assert.equal((await verify(files, ...flags, ...REPO)).outcome, 'trusted ok 0');
    assert.equal((await verify(files, ...flags, '--repo', 'orbit/other')).outcome, 'unconfirmed incomplete 1');
  });

  it('does not fail a file on the word of nobody or of a known stranger, nor mention other JSON', async () => {
    const stale = await attest({ 'tool.zip': 'other' }, workflow({ repo: 'stranger/tool' }));
    const events = { payload: base64(JSON.stringify({ text: 'x'.repeat(400) })) };
    const junk = { ...stale.dsseEnvelope, signatures: [{ sig: base64('junk') }] };
    const { outcome, said } = await verify({ SHA256SUMS: LIST, 'x.json': junk, 'events.json': events });
    assert.deepEqual([outcome, said.trim()], ['none ok 0', '']);
    const signed = { SHA256SUMS: LIST, 'SHA256SUMS.sigstore': await instance.signBlob(LIST, workflow()) };
    assert.equal((await verify({ ...signed, 'x.json': stale }, ...REPO)).outcome, 'trusted ok 0');
    const key = newKey();
    const byKey = {
      SHA256SUMS: LIST,
      'SHA256SUMS.sig': base64(sign('sha256', Buffer.from(LIST), key.privateKey)),
      key: pemOf(key.publicKey),
    };
    assert.equal((await verify({ ...byKey, 'x.json': stale }, '--key', 'key')).outcome, 'trusted ok 0');
    assert.match(
      (await verify({ 'x.jsonl': [stale, await attest({ 'tool.zip': TOOL })] })).said,
      /another signer has a different hash/,
    );
  });

  it('finds the attestation of a renamed file by its hash, and says so', async () => {
    const { outcome, said } = await verify({ 'x.jsonl': await attest({ 'tool-1.2.3.zip': TOOL }) }, ...REPO);
    assert.equal(outcome, 'trusted ok 0');
    assert.match(said, /under the name tool-1\.2\.3\.zip/);
  });

  it("leaves a file alone that is beside other files' attestations, or beside an older release's", async () => {
    const others = {
      'x.jsonl': await attest({ 'other.zip': 'other' }),
      'y.sigstore': await instance.signBlob('y', person()),
    };
    assert.equal((await verify({ ...others, SHA256SUMS: LIST })).outcome, 'none ok 0');
    const both = { 'old.jsonl': await attest({ 'tool.zip': 'old' }), 'new.jsonl': await attest({ 'tool.zip': TOOL }) };
    assert.equal((await verify(both, ...REPO)).outcome, 'trusted ok 0');
  });

  it('needs no entry in an audit for the attestation or the certificate of the checksum file', async () => {
    const blob = await instance.signBlob(LIST, workflow());
    const pair = { 'SHA256SUMS.sig': blob.messageSignature.signature, 'SHA256SUMS.pem': certificateOf(blob) };
    for (const signed of [pair, { 'attestations.jsonl': await attest({ SHA256SUMS: LIST }) }])
      for (const operand of ['SHA256SUMS', '.']) {
        const { verdict } = await run({ 'tool.zip': TOOL, SHA256SUMS: LIST, ...signed }, 'check', '--audit', operand);
        assert.equal(verdict, 'ok');
      }
  });

  it('checks a signature of the unpacked content, and one inside an archive', async function () {
    needs(this, 'tar');
    const packed = { 'tool.tar.gz': gzipSync(TOOL), 'tool.tar.sigstore': await instance.signBlob(TOOL, workflow()) };
    assert.equal((await run(packed, 'verify', 'tool.tar.gz', ...REPO)).outcome, 'trusted ok 0');
    const inside = asFiles({
      'tool.zip': TOOL,
      SHA256SUMS: LIST,
      'provenance.json': await attest({ SHA256SUMS: LIST }),
    });
    const folder = folderWith(inside);
    tool(folder, 'tar', '-cf', 'all.tar', ...Object.keys(inside));
    const archive = { 'all.tar': readFileSync(path.join(folder, 'all.tar')) };
    assert.equal((await run(archive, 'check', '--unpack', 'all.tar', ...REPO)).outcome, 'trusted ok 0');
  });

  it('reads a bundle however it was saved', async () => {
    const text = JSON.stringify(await attest({ 'tool.zip': TOOL }), undefined, 2);
    const forms = [
      `\ufeff${text}`,
      text.replaceAll('\n', '\r\n'),
      Buffer.from(`\ufeff${text}\r\n`, 'utf16le'),
      `${text}\n\n${text}\n`,
      `[${text}]`,
    ];
    for (const form of forms) assert.equal((await verify({ 'saved.json': form }, ...REPO)).outcome, 'trusted ok 0');
  });

  it('shows the claimed signer of a signature without a proof of time, and never trusts it', async () => {
    const blob = await instance.signBlob(TOOL, workflow());
    const signature = blob.messageSignature.signature;
    for (const files of [
      { 'tool.zip.sig': signature, 'tool.zip.pem': base64(certificateOf(blob)) },
      { 'tool.zip.sig': `${signature}\r\n`, 'tool.zip.cert': certificateOf(blob) },
      { 'tool.zip.bundle': { ...LAYOUTS.oldCosign(blob), rekorBundle: undefined } },
      { 'tool.zip.sigstore': withMaterial(blob, { tlogEntries: [] }) },
      { 'tool.intoto.jsonl': LAYOUTS.envelope(await attest({ 'tool.zip': TOOL })) },
    ]) {
      const { outcome, signers, said } = await verify(files, ...REPO);
      assert.deepEqual([outcome, signers[0].identity], ['unsupported incomplete 1', workflow().name]);
      assert.match(said, /no proof that it was made while its certificate was valid/);
      assert.equal((await verify({ ...files, 'tool.zip': 'changed' })).outcome, 'bad failed 1');
    }
  });

  describe('with a plain key', () => {
    const withKey = (files, key: string, ...flags: string[]) =>
      verify(files, '--key', path.join(folderWith({ key }), 'key'), ...flags);

    it('checks a bare signature by each kind of key', async () => {
      for (const [key, hash] of [
        [newKey(), 'sha256'],
        [newKey('P-384'), 'sha256'],
        [newKey('P-384'), 'sha384'],
        [newKey('P-521'), 'sha512'],
        [generateKeyPairSync('rsa', { modulusLength: 2048 }), 'sha256'],
        [newKey('ed25519'), null],
      ] as const) {
        const files = { 'tool.zip.sig': base64(sign(hash, Buffer.from(TOOL), key.privateKey)) };
        const text = pemOf(key.publicKey);
        const results = [
          await withKey(files, text),
          await withKey({ ...files, 'tool.zip': 'changed' }, text),
          await verify({ ...files, 'cosign.pub': text }),
          await verify({ ...files, 'cosign.pub': text }, `--signer=${text}`),
          await verify(files),
        ];
        assert.deepEqual(
          results.map(({ signature }) => signature.status),
          ['trusted', 'bad', 'unconfirmed', 'trusted', 'unknownKey'],
          `${key.publicKey.asymmetricKeyType} ${hash}`,
        );
        const der = key.publicKey.export({ type: 'spki', format: 'der' });
        assert.equal(results[0].signers[0].fingerprint, sha256(der).toUpperCase());
      }
    });

    it('checks a bundle, with or without a log entry, and asks for the key that it names', async () => {
      const key = newKey('P-384');
      const bundle = await instance.signBlob(TOOL, undefined, { key, algorithm: 'sha384' });
      for (const form of [bundle, withMaterial(bundle, { tlogEntries: [] }), LAYOUTS.oldCosign(bundle)]) {
        const files = { 'tool.zip.bundle': form };
        assert.equal((await withKey(files, pemOf(key.publicKey))).outcome, 'trusted ok 0');
        assert.equal((await withKey(files, pemOf(newKey().publicKey))).outcome, 'unknownKey incomplete 1');
        assert.equal(
          (await withKey({ ...files, 'tool.zip': 'changed' }, pemOf(key.publicKey))).outcome,
          'bad failed 1',
        );
      }
    });

    it('checks an attestation by either variant of Ed25519', async () => {
      const key = newKey('ed25519');
      const secret = Buffer.from(key.privateKey.export({ format: 'jwk' }).d, 'base64url');
      const payload = JSON.stringify(statement({ 'tool.zip': TOOL }));
      for (const variant of [ed25519, ed25519ph])
        for (const [signed, status] of [
          [payload, 'trusted'],
          [payload.replace('v1', 'v2'), 'unknownKey'],
        ]) {
          const sig = base64(
            variant.sign(Buffer.from(`DSSEv1 ${IN_TOTO.length} ${IN_TOTO} ${signed.length} ${signed}`), secret),
          );
          const envelope = { payloadType: IN_TOTO, payload: base64(payload), signatures: [{ sig }] };
          assert.equal(
            (await withKey({ 'tool.zip.intoto.jsonl': envelope }, pemOf(key.publicKey))).signature.status,
            status,
          );
        }
    });

    it('does not call a signature bad for a key of another kind, or for RSA-PSS', async () => {
      const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
      const byPss = sign('sha256', Buffer.from(LIST), {
        key: rsa.privateKey,
        padding: constants.RSA_PKCS1_PSS_PADDING,
      });
      const byEcdsa = sign('sha256', Buffer.from(LIST), newKey().privateKey);
      for (const [signature, key] of [
        [byPss, rsa],
        [byEcdsa, rsa],
        [byEcdsa, newKey('P-384')],
      ] as const) {
        const files = { SHA256SUMS: LIST, 'SHA256SUMS.sig': base64(signature), 'key.pub': pemOf(key.publicKey) };
        assert.equal((await verify(files)).outcome, 'unknownKey ok 0');
      }
    });

    it('does not take a line of the key for a hash of the file', async () => {
      const key = pemOf(newKey().publicKey);
      for (const files of [{ 'tool.zip.pub': key }, { 'README.md': `Check tool.zip with this key:\n${key}` }])
        assert.equal((await verify({ ...files, SHA256SUMS: LIST })).outcome, 'none ok 0');
    });

    it('refuses a weak key and a private one', async () => {
      const weak = pemOf(generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey);
      assert.match((await withKey({}, weak)).said, /RSA \(2,048 to 8,192 bits\)/);
      const secret =
        '-----BEGIN ENCRYPTED SIGSTORE PRIVATE KEY-----\nAAAA\n-----END ENCRYPTED SIGSTORE PRIVATE KEY-----\n';
      assert.match((await withKey({}, secret)).said, /This is a private key/);
    });
  });

  describe('with a trusted root', () => {
    const withRoot = (files, root: object) =>
      runSigned({ 'tool.zip': TOOL, ...files }, [
        'verify',
        'tool.zip',
        '--trusted-root',
        path.join(folderWith(asFiles({ root })), 'root'),
        ...REPO,
      ]);

    it('calls an unknown authority or log unsupported, and gives the date of the root', async () => {
      const other = await sigstoreInstance();
      const files = { 'tool.zip.sigstore': await instance.stamp(await instance.signBlob(TOOL, workflow())) };
      for (const [part, name] of Object.entries({
        certificateAuthorities: 'certificate authority',
        ctlogs: 'certificate transparency log',
        tlogs: 'transparency log',
        timestampAuthorities: 'timestamp authority',
      })) {
        const replaced = part === 'timestampAuthorities' ? [] : other.root[part];
        const { outcome, said } = await withRoot(files, { ...instance.root, [part]: replaced });
        assert.equal(outcome, 'unsupported incomplete 1');
        assert.match(said, new RegExp(`The signature's ${name} is not listed in .* \\(dated ${ROOT_DATE}`));
      }
      assert.equal((await withRoot(files, [other.root, instance.root])).outcome, 'trusted ok 0');
    });

    it('never takes one from beside the file', async () => {
      const files = {
        'tool.zip': TOOL,
        'tool.zip.sigstore': await instance.signBlob(TOOL, workflow()),
        'trusted_root.json': instance.root,
      };
      const { outcome, said } = await runSigned(files, ['verify', 'tool.zip', ...REPO]);
      assert.equal(outcome, 'unsupported incomplete 1');
      assert.match(said, /Its list of Sigstore services is dated 20\d\d-\d\d-\d\d/);
    });

    it('needs a log entry unless the root has no log', async () => {
      const stamped = await instance.stamp(await instance.signBlob(TOOL, workflow()));
      const files = { 'tool.zip.sigstore': withMaterial(stamped, { tlogEntries: [] }) };
      assert.equal((await withRoot(files, instance.root)).outcome, 'unsupported incomplete 1');
      assert.equal((await withRoot(files, { ...instance.root, tlogs: [] })).outcome, 'trusted ok 0');
    });

    it('ends the command if the root cannot be used', async () => {
      const [log] = instance.root.tlogs;
      for (const [root, reason] of [
        [
          { ...instance.root, tlogs: [{ ...log, publicKey: { ...log.publicKey, validFor: {} } }] },
          /no validFor\.start/,
        ],
        [{ mediaType: instance.root.mediaType }, /lists no authority/],
        [await instance.signBlob(TOOL, person()), /unknown media type/],
      ] as const) {
        const { exit, said, verdict } = await withRoot({}, root);
        assert.deepEqual([exit, verdict], [1, undefined]);
        assert.match(said, reason);
      }
    });
  });

  it('refuses flags that name nobody, or anybody', async () => {
    const issuer = ['--certificate-oidc-issuer', GOOGLE];
    for (const [flags, reason] of [
      [issuer, /issuer alone does not identify/],
      [['--certificate-identity', 'releases@example.org'], /specify the OIDC issuer/],
      [['--certificate-identity', '', ...issuer], /is empty/],
      [['--certificate-identity', 'a@b.c', '--certificate-identity-regexp', 'a@b.c', ...issuer], /not both/],
      [['--certificate-identity-regexp', '.*', ...issuer], /would match any signer/],
      [['--certificate-identity-regexp', '', ...issuer], /would match any signer/],
      [['--certificate-identity-regexp', '^https://github.com/', ...issuer], /would match any signer/],
      [['--certificate-identity-regexp', '(', ...issuer], /not a valid regular expression/],
      [[...REPO, '--signer', 'AB'.repeat(20)], /either a key or a Sigstore identity/],
      [['--repo', 'orbit'], /not a repository/],
      [[...REPO, '--repo', 'other/tool'], /only once/],
      [[sha256(TOOL)], /cannot be used together with a hash/],
    ] as const) {
      const { exit, said } = await verify({}, ...flags);
      assert.equal(exit, 2, flags.join(' '));
      assert.match(said, reason);
    }
    assert.equal((await verify({ SHA256SUMS: LIST }, ...REPO)).outcome, 'none incomplete 1');
  });

  it('refuses a malformed or oversized bundle, and names the cause', async () => {
    const bundle = await instance.signBlob(TOOL, workflow());
    const text = JSON.stringify(bundle);
    const [entry] = bundle.verificationMaterial.tlogEntries;
    for (const [content, reason] of [
      [text.slice(0, -20), /invalid JSON/],
      [text + ' '.repeat(9 << 20), /larger than the limit of 8/],
      [Array(101).fill(bundle), /more than 100 signatures/],
      [{ ...bundle, mediaType: 'application/vnd.dev.sigstore.bundle.v0.4+json' }, /version 0\.4/],
      [{ ...bundle, messageSignature: null }, /messageSignature is missing or invalid/],
      [withMaterial(bundle, { certificate: { rawBytes: 'MAA=' } }), /certificate is damaged, or is not from Sigstore/],
      [withMaterial(bundle, { tlogEntries: Array(9).fill(entry) }), /more than 8 items in tlogEntries/],
      [
        withMaterial(bundle, { tlogEntries: [{ ...entry, logIndex: '9'.repeat(1e6) }] }),
        /tlogEntries is missing or invalid/,
      ],
      [withMaterial(bundle, { tlogEntries: [{}] }), /malformed/],
      [
        text.replace('"hashes":[]', `"hashes":${'['.repeat(1e5)}${']'.repeat(1e5)}`),
        /tlogEntries is missing or invalid/,
      ],
    ] as const) {
      const { outcome, said } = await verify({ 'tool.zip.bundle': content }, ...REPO);
      assert.equal(outcome, 'unsupported incomplete 1', String(reason));
      assert.match(said, reason);
    }
  });

  it('needs no memory for a large file', async function () {
    requires(this, 'Linux', 'sparse files');
    const folder = folderWith({ big: '' });
    truncateSync(path.join(folder, 'big'), 600 << 20);
    const subject = [{ name: 'big', digest: { sha256: tool(folder, 'sha256sum', 'big').slice(0, 64) } }];
    const attestation = await instance.attest({ ...statement({}), subject }, workflow());
    writeFileSync(path.join(folder, 'big.sigstore'), JSON.stringify(attestation));
    const command = [process.execPath, CLI, 'verify', '--trusted-root', instance.rootFile, ...REPO, 'big'];
    assert.equal(
      outcomeOf('sh', ['-c', 'ulimit -d 400000; exec "$@"', 'sh', ...command], { cwd: folder }).stdout,
      'big: OK\n',
    );
  });

  it('opens no socket, and is not loaded where nothing is signed', async function () {
    requires(this, 'Linux');
    needs(this, 'strace');
    const trace = (files: object, ...flags: string[]) => {
      const folder = folderWith(asFiles({ 'tool.zip': TOOL, SHA256SUMS: LIST, ...files }));
      const command = [process.execPath, CLI, 'verify', 'tool.zip', ...flags];
      tool(folder, 'strace', '-f', '-o', 'trace', '-e', 'trace=socket,connect,open,openat', ...command);
      return readFileSync(path.join(folder, 'trace'), 'utf8');
    };
    const signed = trace(
      { 'tool.zip.sigstore': await instance.signBlob(TOOL, workflow()) },
      '--trusted-root',
      instance.rootFile,
      ...REPO,
    );
    assert.match(signed, /sigstore\/verifier\.js/);
    assert.doesNotMatch(signed, /\b(?:socket|connect)\(/);
    assert.doesNotMatch(trace({ 'package.json': { name: 'x'.repeat(500) } }), /dist\/sigstore/);
  });

  it("has a library that uses nothing of Node's", async () => {
    const { runInNewContext } = await import('node:vm');
    const source = readFileSync(inDist('sigstore/verifier.js'), 'utf8');
    const library = runInNewContext(`${source};library`, { TextEncoder, TextDecoder, Uint8Array, ArrayBuffer });
    const { verificationMaterial, messageSignature } = await instance.signBlob(TOOL, workflow());
    const bytes = (text: string) => Uint8Array.from(Buffer.from(text, 'base64'));
    const certificate = bytes(verificationMaterial.certificate.rawBytes);
    const bundle = {
      version: '0.3',
      content: { kind: 'hash', algorithm: 'sha256', digest: bytes(messageSignature.messageDigest.digest) },
      signature: bytes(messageSignature.signature),
      certificates: [certificate],
      logEntries: verificationMaterial.tlogEntries,
      timestamps: [],
    };
    const { publicKey } = library.readCertificate(certificate);
    assert.equal(library.checkProofs(bundle, publicKey, library.readTrustedRoot([instance.root])).kind, 'verified');
  });
});
