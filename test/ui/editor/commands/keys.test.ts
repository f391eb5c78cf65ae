// From an image, its list, the signature and the key to "signed by …, and your file matches", with no terminal.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { assertAccessible } from '../../../support/accessibility';
import { line } from '../../../support/files';
import { shows } from '../../../support/gestures';
import { editorWith, NATIVE, WEB, type Editor } from '../../../support/shared-editor';
import { SIGNED_IMAGE, signedScene } from '../../../support/signed-scene';
import { gpgPublisher, needsSigningTools, SIGNED_ON } from '../../../support/signers';

for (const setup of [NATIVE, WEB]) {
  // A quick run repeats in the web package only the cases that need its own engine and bundles.
  const slowOnWeb = setup === WEB ? ' @slow' : '';
  describe(`signatures in the ${setup.package} package`, () => {
    let scene: ReturnType<typeof signedScene>;
    before(function () {
      needsSigningTools(this);
      scene = signedScene();
    });
    const SIGNED = `Signed by Orbit Image Signing Key on ${SIGNED_ON}`;

    async function confirmPublisher(code: Editor) {
      await code.rightClick(SIGNED_IMAGE, 'Verify');
      await code.button('Confirm the key…').click();
      await code.answer("Confirm the signer's key", scene.publisher.fingerprint);
      await shows(code.item(SIGNED_IMAGE), 'Signed by Orbit Image Signing Key, and your file matches.');
      rmSync(code.at('orbit-key.asc'));
      await code.file('orbit-key.asc').waitFor({ state: 'detached' });
      await code.closeAll();
    }

    async function trustAgent(code: Editor) {
      await code.rightClick('agent.tar.xz', 'Verify');
      const card = code.item('agent.tar.xz');
      await shows(card, /Not checked.*the public key .* is needed/s);
      await code.setClipboard(scene.minisignKey);
      await code.button('Add the key…').click();
      await code.pick('From the clipboard');
      await shows(card, /Signed by RW.*and your file matches/);
      return card;
    }

    it('confirms the key beside a download by a pasted fingerprint, and by no other', async () => {
      const code = await editorWith(scene.files, setup);
      await code.rightClick(SIGNED_IMAGE, 'Verify');
      const card = code.item(SIGNED_IMAGE);
      await shows(card.locator('.verdict.warning'), 'Matches, signer not confirmed');
      await shows(card, 'unconfirmed key that claims to be Orbit');
      assert.ok(!(await card.innerText()).replaceAll(' ', '').includes(scene.publisher.fingerprint));
      await code.button('Confirm the key…').click();
      await code.answer("Confirm the signer's key", 'AB'.repeat(20));
      await shows(card.locator('.verdict.bad'), "Not the publisher's key");
      await code.badge(SIGNED_IMAGE, /Matches its checksum/).waitFor({ state: 'detached' });
      await code.button(`Remove ${SIGNED_IMAGE}`).click();
      await code.rightClick(SIGNED_IMAGE, 'Verify');
      await shows(card.locator('.verdict.bad'), "Not the publisher's key");
      await code.button('Try another fingerprint…').click();
      await code.answer(
        "Confirm the signer's key",
        `Key fingerprint = ${scene.publisher.fingerprint.replace(/.{4}/g, '$& ')}`,
      );
      await shows(card, /Signed by Orbit Image Signing Key, and your file matches\..*First trusted for .*SHA256SUMS/s);
    });

    it(`shows the signer on the top line and in the status bar, and says when an edit ends that${slowOnWeb}`, async () => {
      const code = await editorWith(scene.files, setup);
      await confirmPublisher(code);
      await code.file('SHA256SUMS').click();
      await shows(code.topLine, 'Signed by Orbit Image Signing Key');
      await code.hoverShows(code.statusItem, SIGNED);
      await code.lines.last().click();
      await code.page.keyboard.type('# mine');
      await shows(code.topLine, /Not trusted: .*Bad signature.*Not saved/s);
    });

    it(`fails a download that matches a forged list${slowOnWeb}`, async () => {
      const code = await editorWith(scene.files, setup);
      await confirmPublisher(code);
      await code.open('mirror');
      await code.rightClick('tool.zip', 'Verify');
      await shows(code.item('tool.zip'), /Not trusted.*Bad signature/s);
      assert.doesNotMatch(await code.file('tool.zip').innerHTML(), /Matches its checksum/);
    });

    it("takes a key from the clipboard for a download's own signature, and removes the pass when that changes", async () => {
      const code = await editorWith(scene.files, setup);
      const card = await trustAgent(code);
      code.write({ 'agent.tar.xz.minisig': 'gone' });
      await shows(card, /Changed, added or removed since the check.*agent\.tar\.xz\.minisig/s);
    });

    it(`lists the keys with what they were trusted for, and takes the trust back with the key${slowOnWeb}`, async () => {
      const code = await editorWith(scene.files, setup);
      await confirmPublisher(code);
      await trustAgent(code);
      await code.rightClick('SHA256SUMS.gpg', 'Verify');
      await shows(code.item('SHA256SUMS'), SIGNED);
      await code.command('Hashwright: List or Remove Trusted Keys');
      await shows(code.quickInput, /First trusted for .*SHA256SUMS\. You confirmed.*agent\.tar\.xz\. You added/s);
      await code.pick('Orbit Image Signing Key <images@example.org>');
      await code.page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
      await shows(code.item('SHA256SUMS'), 'Signature not checked: the public key');

      await code.setClipboard(scene.minisignKey);
      await code.button('Add the key…').click();
      await code.pick('From the clipboard');
      await shows(code.toasts, /No key was added, because SHA256SUMS was not signed with RW/);

      await code.button('Add the key…').click();
      await code.pick('From a file…');
      await code.choosePath("The publisher's public key", scene.keyFile);
      await shows(code.item('SHA256SUMS'), SIGNED);
    });
  });
}

describe('a checksum file with many signers', () => {
  it('lists them in the panel, where any can be confirmed, also after a reload', async function () {
    needsSigningTools(this);
    const list = line('a', 'a.bin');
    const builders = [1, 2, 3, 4, 5].map((number) => gpgPublisher(`Builder ${number}`));
    const code = await editorWith({
      'a.bin': 'a',
      SHA256SUMS: list,
      'SHA256SUMS.asc': Buffer.concat(builders.map((builder) => builder.sign(list, '', '--armor'))),
      KEYS: Buffer.concat(builders.map(({ key }) => key)),
    });
    const confirm = async (number: number) => {
      await code.panel.getByRole('button', { name: new RegExp(`^Confirm the key.*Builder ${number}`) }).click();
      await code.answer(`Confirm the key of Builder ${number}`, builders[number - 1].fingerprint);
      await shows(code.panel.locator('.signers .good'), `Builder ${number}`);
    };
    await code.open('SHA256SUMS');
    await code.clickOnTopLine('Signer not confirmed');
    await confirm(4);
    await assertAccessible(code.panel);
    await code.page.waitForTimeout(1000);
    await code.reload();
    await shows(code.item('Signature of SHA256SUMS'), 'before the window was reloaded');
    await confirm(2);
  });
});
