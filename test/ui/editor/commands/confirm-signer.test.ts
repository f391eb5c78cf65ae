// From a download and its Sigstore bundle to a trusted signer, with no terminal and no network.
import assert from 'node:assert/strict';
import { sign } from 'node:crypto';
import { line } from '../../../support/files';
import { shows } from '../../../support/gestures';
import { editorWith, NATIVE, WEB } from '../../../support/shared-editor';
import { ACTIONS, asFiles, base64, newKey, pemOf, person, sigstoreInstance } from '../../../support/sigstore';
import { statement, workflow, type Instance } from '../../../support/sigstore';

const LIST = line('tool', 'tool.zip');

describe('Sigstore in the editor', () => {
  let instance: Instance;
  before(async () => {
    instance = await sigstoreInstance();
  });

  for (const setup of [NATIVE, WEB]) {
    it(`confirms a signer by what the user pastes, also for later releases, in the ${setup.package} package`, async () => {
      const root = setup === WEB ? `vscode-remote://${instance.rootFile}` : instance.rootFile;
      const files = asFiles({
        'tool.zip': 'tool',
        SHA256SUMS: LIST,
        'SHA256SUMS.sigstore.json': await instance.signBlob(LIST, workflow()),
        'next.zip': 'next',
        'provenance.json': await instance.attest(statement({ 'next.zip': 'next' }), workflow({ ref: 'refs/tags/v2' })),
        'notes.pdf': 'notes',
        'notes.pdf.sigstore': await instance.signBlob('notes', person()),
      });
      const code = await editorWith(files, setup, { settings: { 'hashwright.sigstore.trustedRoot': root } });
      await code.rightClick('tool.zip', 'Verify');
      const card = code.item('tool.zip');
      await shows(card.locator('.verdict.warning'), 'Matches, signer not confirmed');
      await shows(card, 'Built by GitHub Actions in orbit/tool, from tag v1.2.3');

      await code.button('Confirm the signer…').click();
      await shows(code.quickInput, 'Confirm the signer');
      assert.equal(await code.quickInput.locator('input[type=text]').inputValue(), '');
      await code.answer('Confirm the signer', 'https://github.com/orbit/tools');
      await shows(card.locator('.verdict.bad'), 'Not signed by the publisher');
      await code.button('Try another signer…').click();
      const identity = workflow({ ref: 'refs/tags/$VERSION' }).name;
      await code.answer(
        'Confirm the signer',
        `cosign verify-blob --certificate-identity "${identity}" \\ --certificate-oidc-issuer ${ACTIONS}`,
      );
      await shows(card.locator('.verdict.good'), 'Signed by GitHub Actions in orbit/tool, and your file matches.');

      await code.rightClick('next.zip', 'Verify');
      await shows(code.item('next.zip'), /trusted signer.*from tag v2/s);
      if (setup === WEB) return;

      await code.rightClick('notes.pdf', 'Verify');
      await shows(code.item('notes.pdf'), 'releases@example.org (Google account)');
      await code.button('Confirm the signer…').click();
      await code.quickInput.locator('input[type=text]').fill('orbit/tool');
      await shows(code.quickInput, 'signed with an email address');
      await code.answer('Confirm the signer', 'releases@example.org');
      await code.pick('Microsoft');
      await shows(code.toasts, "The signer's issuer is https://accounts.google.com");
      await shows(code.item('notes.pdf').locator('.verdict.warning'), 'Signer not confirmed');
      await code.button('Confirm the signer…').click();
      await code.answer('Confirm the signer', 'releases@example.org');
      await code.pick('Google');
      await shows(code.item('notes.pdf').locator('.verdict.good'), 'Signed by releases@example.org');

      await code.command('Hashwright: List or Remove Trusted Keys');
      await shows(code.quickInput, /Workflow: release\.yml.*You confirmed this signer/s);
      await code.pick('GitHub Actions in orbit/tool');
      await code.page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
      await shows(card.locator('.verdict.warning'), 'Matches, signer not confirmed');
    });
  }

  it("takes a cosign key from the clipboard, and then knows that a changed file's signature is bad", async () => {
    const key = newKey();
    const code = await editorWith({
      'tool.zip': 'tool',
      'tool.zip.sig': base64(sign('sha256', Buffer.from('tool'), key.privateKey)),
    });
    await code.rightClick('tool.zip', 'Verify');
    await shows(code.item('tool.zip'), "the publisher's cosign key is needed");
    await code.setClipboard(pemOf(key.publicKey));
    await code.button('Add the key…').click();
    await code.pick('From the clipboard');
    await shows(code.item('tool.zip').locator('.verdict.good'), 'Matches, trusted signer');
    code.write({ 'tool.zip': 'changed' });
    await code.rightClick('tool.zip', 'Verify');
    await shows(code.item('tool.zip'), 'Bad signature');
  });

  it("puts a checksum file's result out of date when an attestation appears", async () => {
    const code = await editorWith({ 'tool.zip': 'tool', SHA256SUMS: LIST });
    await code.rightClick('SHA256SUMS', 'Verify');
    await shows(code.item('SHA256SUMS'), 'OK: tool.zip matches');
    code.write(
      asFiles({ 'attestations.jsonl': await instance.attest(statement({ SHA256SUMS: 'other' }), workflow()) }),
    );
    await shows(code.item('SHA256SUMS'), /since the check.*attestations\.jsonl/s);
  });

  it("takes no trusted root from a workspace's settings @slow", async () => {
    const settings = JSON.stringify({ 'hashwright.sigstore.trustedRoot': instance.rootFile });
    const files = asFiles({ 'tool.zip': 'tool', 'tool.zip.sigstore': await instance.signBlob('tool', workflow()) });
    const code = await editorWith(files, { package: 'native', files: { '.vscode/settings.json': settings } });
    await code.rightClick('tool.zip', 'Verify');
    await shows(code.item('tool.zip'), "Hashwright does not know the signature's");
  });
});
