import { firstAtLeast } from '../../common/collections';
import type { Lines } from './lines';

/** A signed range of lines, from `from` up to but not including `to`. */
interface SignedRange {
  readonly from: number;
  to: number;
  readonly isDashEscaped: boolean;
}

/** The wrapper that PGP clear signing or signify has added around a checksum file. */
export interface Envelope {
  /** The armor lines, which are not part of the checksum file's content. */
  readonly armour: ReadonlySet<number>;
  readonly isSigned: boolean;
  /** Returns the signed part that contains a line, if any. */
  partAt(line: number): Readonly<SignedRange> | undefined;
}

/**
 * Matches the start of a key or a certificate. These are skipped because their lines have the length of a SHA-384 hash
 * in Base64.
 */
const BEGIN_KEY = /^-----BEGIN (?:PGP PUBLIC KEY BLOCK|PUBLIC KEY|CERTIFICATE)-----$/;
const END = /^-----END (?:PGP |PUBLIC KEY-----$|CERTIFICATE-----$)/;
const HEADER = /^(?:Hash|Version|Comment|Charset|MessageID|NotDashEscaped): /;
/**
 * Matches a Base64 line of a signature. Hex is also valid Base64, but is excluded so that a digest cannot be hidden in
 * a signature.
 */
const PAYLOAD = /^(?![0-9a-fA-F]{32,}$)[A-Za-z0-9+/=]*$/;

export function openEnvelope(lines: Lines, tidy: (line: string) => string): Envelope {
  const armour = new Set<number>();
  const parts: SignedRange[] = [];
  const text = (line: number): string => tidy(lines.at(line) ?? '').trim();
  let isSigned = false;
  for (let at = 0; !lines.traits.lacksArmour && at < lines.length; at++) {
    if (!/^\ufeff?(?:-----|untrusted comment: )/.test(lines.at(at) ?? '')) continue;
    const marker = text(at);
    const first = at;
    const isSignature = marker === '-----BEGIN PGP SIGNATURE-----';
    const isPgp = marker === '-----BEGIN PGP SIGNED MESSAGE-----';
    const isSignify = marker.startsWith('untrusted') && /^RW[A-Za-z0-9+/=]{60,}$/.test(text(at + 1));
    if (isPgp) while (HEADER.test(text(at + 1))) at++;
    else if (isSignify) at++;
    else if (isSignature || BEGIN_KEY.test(marker))
      while (at + 1 < lines.length && (HEADER.test(text(at + 1)) || PAYLOAD.test(text(at + 1)))) at++;
    else if (!END.test(marker)) continue;

    for (let line = first; line <= at; line++) armour.add(line);
    if (!isPgp && !isSignify && !isSignature) continue;
    isSigned = true;
    const open = parts.at(-1);
    if (open) open.to = Math.min(open.to, first);
    if (!isSignature) parts.push({ from: at + 1, to: lines.length, isDashEscaped: isPgp });
  }
  return { armour, isSigned, partAt: (line) => partAt(parts, line) };
}

function partAt(parts: readonly SignedRange[], line: number): SignedRange | undefined {
  const part = parts[firstAtLeast(parts, line + 1, ({ to }) => to)];
  return part && part.from <= line ? part : undefined;
}
