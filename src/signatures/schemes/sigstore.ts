// Sigstore's and cosign's files are recognised, to say how they can be checked.
import { t } from '@vscode/l10n';
import type { Scheme } from './scheme';

/** Base64 of an ECDSA P-256 signature in DER. */
const BARE_SIGNATURE = /^\s*ME[MQUY]C[A-Za-z0-9+/]{86,92}={0,2}\s*$/;
const IDENTITY = '--certificate-identity IDENTITY --certificate-oidc-issuer ISSUER';

export const sigstore: Scheme = {
  readSignature({ text }) {
    const isBundle = /^\s*\{/.test(text) && /"application\\?\/vnd\.dev\.sigstore\.bundle|"base64Signature"/.test(text);
    if (!isBundle && !BARE_SIGNATURE.test(text)) return undefined;
    const commandFor = (file: string, own: string): string => {
      if (!isBundle) return `cosign verify-blob --signature ${own} --key cosign.pub ${file}`;
      if (text.includes('"dsseEnvelope"')) return `gh attestation verify ${file} --bundle ${own} --owner OWNER`;
      const isKeyless = /"(?:cert|certificate|x509CertificateChain)"/.test(text);
      return `cosign verify-blob --bundle ${own} ${isKeyless ? IDENTITY : '--key cosign.pub'} ${file}`;
    };
    return {
      scheme: 'sigstore',
      check({ name }, _, ownName) {
        const notes = [
          t('Hashwright does not check Sigstore or cosign signatures. Run: {0}', commandFor(word(name), word(ownName))),
          ...(isBundle
            ? []
            : [
                t(
                  'If the publisher gives a .pem and no key, use this in place of --key: {0}',
                  `--certificate FILE.pem ${IDENTITY}`,
                ),
              ]),
        ];
        return Promise.resolve([{ status: 'unsupported', scheme: 'sigstore', notes }]);
      },
    };
  },
};

/** The command will be pasted into some shell, and no quoting is safe in all of them. */
function word(name: string | undefined): string {
  if (name === undefined || !/^[\w.][\w.+() -]*$/.test(name)) return 'FILE';
  return /[() ]/.test(name) ? `"${name}"` : name;
}
