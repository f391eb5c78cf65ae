// The signature's part of `check`.
import { discreditsMatches, isWorthTelling, type Signature } from '../signatures/signature';
import { detailsOfSignature, headlineOfSignature } from '../signatures/words';
import { complain } from './terminal';

export const SIGNATURE_FLAGS = {
  key: { value: 'FILE', repeats: true, help: 'trust the public keys in this file' },
  signer: { value: 'FINGERPRINT', repeats: true, help: 'trust this key, wherever it is found' },
  signature: { value: 'FILE', help: 'the detached signature; the ones beside the file unless given' },
  'require-signature': { help: 'pass only with a trusted signature; the three above imply it' },
} as const;

const ADVICE: Partial<Record<Signature['status'], string>> = {
  unconfirmed: "To trust it, give --signer with the fingerprint from the publisher's site.",
  unknownKey: "Get the key from the publisher's site, and give it with --key.",
};

export function printSignature(input: string, signature: Signature, quiet: boolean | undefined): void {
  if (quiet && !discreditsMatches(signature)) return;
  const key = signature.status === 'trusted' ? signature.signers[0]?.key : undefined;
  const lines = [
    isWorthTelling(signature) ? `${headlineOfSignature(signature)}.` : [],
    key?.name ? `The key's fingerprint is ${key.fingerprint}.` : [],
    detailsOfSignature(signature),
    adviceOnKey(signature),
  ];
  for (const line of lines.flat()) complain(`${input}: ${line}`);
}

export function adviceOnKey({ isByOther, status }: Signature): string[] {
  const advice = isByOther ? undefined : ADVICE[status];
  return advice === undefined ? [] : [advice];
}
