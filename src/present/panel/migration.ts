// Migrates results that were saved in versions 1 and 2 of the panel's state to the current format.
import { t } from '@vscode/l10n';
import type { RerunCommand, PanelResult } from './result';
import type { SignatureView, Tone } from './view';

interface OldSignature extends Pick<SignatureView, 'tone' | 'icon' | 'headline' | 'advice' | 'details'> {
  readonly action?: { readonly command: 'confirmKey' | 'addKey'; readonly title: string };
  readonly trusted?: { readonly name: string; readonly fingerprint: string };
}

export interface OldResult extends Pick<PanelResult, 'kind' | 'title' | 'subtitle'> {
  readonly purpose?: string;
  readonly canRerun: boolean;
  readonly banner?: { readonly tone: Tone; readonly text: string };
  readonly signature?: OldSignature;
  readonly again?: { readonly command: string; readonly uri: string };
}

/**
 * Migrates one result. `uri` is the URI of the item's file or folder, and `uriInside` returns the URI of a name in that
 * folder.
 */
export function migrateResult(old: OldResult, uri: string, uriInside: (name: string) => string): PanelResult {
  const trusted = old.signature?.trusted;
  const sides = old.purpose === 'comparison' ? old.subtitle.split(' ↔ ') : [];
  return {
    ...old,
    banner: undefined,
    conclusion: old.banner,
    signature: undefined,
    signatureInWords: old.signature && migrateSignature(old.signature),
    keysUsed: trusted && [{ fingerprint: trusted.fingerprint, status: 'trusted' }],
    sides: sides.length === 2 ? sides : undefined,
    again:
      sides.length === 2
        ? { command: 'hashwright.compare', uris: sides.map(uriInside) }
        : rerunCommandOf(old, uri, uriInside),
  } as unknown as PanelResult;
}

function rerunCommandOf(old: OldResult, uri: string, uriInside: (name: string) => string): RerunCommand | undefined {
  if (old.again) return { command: old.again.command, uris: [old.again.uri] };
  if (old.kind === 'damage') return { command: 'hashwright.locateDamage', uris: [uri] };
  if (old.purpose === 'hashes') return { command: 'hashwright.hashFile', uris: [uri] };
  if (old.purpose === 'duplicates') return { command: 'hashwright.findDuplicates', uris: [uri] };
  if (old.purpose === 'search') return { command: 'hashwright.findByHash', uris: [], options: { hash: old.subtitle } };
  // Version 1 stores the checksum file's name only as the title. An audit's title has extra words, so a title with a
  // space is not used.
  const isTitledByName = old.purpose === 'verification' && old.canRerun && !old.title.includes(' ');
  return isTitledByName ? { command: 'hashwright.verifyChecksumFile', uris: [uriInside(old.title)] } : undefined;
}

function migrateSignature({ action, trusted, ...words }: OldSignature): SignatureView {
  const isUnconfirmed = action?.command === 'confirmKey';
  const effects = {
    good: 'trusted',
    bad: 'discredited',
    warning: isUnconfirmed ? 'unconfirmed' : 'unchecked',
    quiet: 'none',
  } as const;
  return {
    ...words,
    effect: effects[words.tone],
    brief: isUnconfirmed ? t('Signer not confirmed') : words.headline,
    signers: [],
    action: action && { id: action.command, label: action.title },
    trustedName: trusted?.name,
  };
}
