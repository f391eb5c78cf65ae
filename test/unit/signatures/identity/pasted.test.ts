import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compareSigner } from '../../../../src/signatures/identity/expected';
import { readPastedSigner } from '../../../../src/signatures/identity/pasted';
import { patternLibrary } from '../../../../src/signatures/identity/patterns';
import { pastedSignersParse } from '../../../support/sigstore-arbitraries';

const ACTIONS = 'https://token.actions.githubusercontent.com';
const WORKFLOW = 'https://github.com/orbit/tool/.github/workflows/release.yml';
const BUILD = {
  name: `${WORKFLOW}@refs/tags/v1.2.3`,
  issuer: ACTIONS,
  repository: 'https://github.com/orbit/tool',
  ref: 'refs/tags/v1.2.3',
};
const PERSON = { name: 'releases@example.org', issuer: 'https://accounts.google.com' };
const ON_GITLAB = {
  name: 'https://gitlab.com/orbit/apps/tool//.gitlab-ci.yml@refs/heads/main',
  issuer: 'https://gitlab.com',
  repository: 'https://gitlab.com/orbit/apps/tool',
};

async function check(identity, expected: string, ...texts: string[]) {
  const patterns = await patternLibrary();
  for (const text of texts)
    assert.equal(compareSigner(readPastedSigner(text, patterns).expected, identity).kind, expected, text);
}

const cosign = (identity: string) =>
  `cosign verify-blob ${identity} --certificate-oidc-issuer ${ACTIONS} --bundle x.sigstore x`;

describe('a pasted Sigstore signer', () => {
  it('may be any address of the repository', async () => {
    await check(
      BUILD,
      'same',
      'orbit/tool',
      ' https://github.com/Orbit/Tool/ ',
      'github.com/orbit/tool/releases/tag/v1?x=1#y',
      'git@github.com:orbit/tool.git',
      '<https://www.github.com/orbit/tool>',
    );
    await check(
      BUILD,
      'other',
      'orbit/tools',
      'https://github.com/stranger/orbit/tool',
      'https://gitlab.com/orbit/tool',
      'https://gitlab.com.evil.test/orbit/tool',
    );
    await check(ON_GITLAB, 'same', 'https://gitlab.com/orbit/apps/tool/-/releases');
    await check(ON_GITLAB, 'other', 'https://gitlab.com/orbit/apps');
  });

  it('may be an e-mail address, which needs its issuer', async () => {
    await check(
      PERSON,
      'undecided',
      'Releases@example.org https://accounts.google.com',
      'releases@example.org',
      'Orbit <releases@example.org>',
    );
    await check(PERSON, 'same', '3.14\tOrbit\treleases@example.org\thttps://accounts.google.com');
    await check(PERSON, 'other', 'releases@example.org https://github.com/login/oauth', 'release@example.org');
  });

  it('may be a command, as each shell and each tool writes it', async () => {
    await check(
      BUILD,
      'same',
      cosign(`\\\n  --certificate-identity "${BUILD.name}" \\\n`),
      cosign(`\` --certificate-identity='${BUILD.name}' \``),
      cosign(`--certificate-identity “${BUILD.name}”`),
      cosign(`--certificate-identity "${WORKFLOW}@refs/tags/v\${VERSION}"`),
      cosign(`--certificate-identity ${WORKFLOW}@refs/tags/<version>`),
      cosign(String.raw`--certificate-identity-regexp '^https://github\.com/orbit/tool/.+$'`),
      cosign(String.raw`--certificate-identity-regexp "\\Q${WORKFLOW}@refs/tags/v$VERSION\\E"`),
      `IDENTITY="${WORKFLOW}@refs/tags/$TAG" ${cosign('--certificate-identity "${IDENTITY}"')}`,
      'gh attestation verify tool.zip -R orbit/tool --signer-workflow orbit/tool/.github/workflows/release.yml',
      'gh attestation verify tool.zip --owner orbit',
      'curl -o tool.zip https://example.org && gh attestation verify tool.zip -o orbit',
      'Run gh attestation verify tool.zip -R orbit/tool.',
      `Verify with \`cosign verify-blob --certificate-identity ${BUILD.name} --certificate-oidc-issuer ${ACTIONS}\`.`,
      cosign(String.raw`--certificate-identity-regexp=^https://github\\.com/orbit/.*$`),
      cosign("--certificate-identity-regexp='.*' --certificate-github-workflow-repository orbit/tool"),
      'slsa-verifier verify-artifact tool.zip --source-uri github.com/orbit/tool --source-tag "$TAG"',
      BUILD.name,
    );
    await check(
      PERSON,
      'same',
      'python -m sigstore verify identity --cert-identity releases@example.org --cert-oidc-issuer https://accounts.google.com x',
    );
    await check(
      BUILD,
      'other',
      cosign(`--certificate-identity ${WORKFLOW}@refs/heads/$BRANCH`),
      'gh attestation verify x --owner orb',
      "gh attestation verify x -R orbit/tool -i '.*/nightly.yml@.*'",
      'gh attestation verify x -R orbit/tool --signer-repo builders/generic',
    );
  });

  it('neither confirms nor rejects for another release, or a pattern that covers only a part', async () => {
    await check(
      BUILD,
      'undecided',
      cosign(`--certificate-identity ${WORKFLOW}@refs/tags/v1.0.0`),
      cosign('--certificate-identity-regexp ^https://github.com/orbit/tool/'),
      'x --source-uri github.com/orbit/tool --source-tag v1.0.0',
    );
  });

  it('names the options that are not compared', async () => {
    const { ignored } = readPastedSigner(
      'gh attestation verify x --repo orbit/tool --deny-self-hosted-runners --format json',
      await patternLibrary(),
    );
    assert.deepEqual(ignored, ['--deny-self-hosted-runners']);
  });

  it('is refused if it names nobody, anybody, or several', async () => {
    const patterns = await patternLibrary();
    for (const [text, reason] of [
      ['https://www.example.org/downloads/tool', /Paste the URL/],
      ['cosign verify-blob --key cosign.pub x', /checks with a key/],
      [cosign(''), /does not specify a signer/],
      [cosign('--certificate-identity-regexp ".*"'), /match any signer/],
      [
        cosign('--certificate-identity https://github.com/$OWNER/tool/.github/workflows/r.yml@refs/heads/main'),
        /Replace \$OWNER/,
      ],
      [cosign('--certificate-identity $USER@example.org'), /Replace \$USER/],
      ['x --repo orbit/tool --certificate-oidc-issuer-regexp .*', /match any signer/],
      ['x --repo orbit/tool; x --repo orbit/other', /several signers/],
      ['a@example.org b@example.org', /several email addresses/],
    ] as const)
      assert.throws(() => readPastedSigner(text, patterns), reason, text);
  });

  it('is never a stranger, whatever is pasted', async () => {
    await fc.assert(await pastedSignersParse(), { seed: 1, numRuns: 3000 });
  });
});
