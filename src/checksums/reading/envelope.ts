import { firstAtLeast } from '../../common/collections';
import type { Lines } from './lines';

/** Lines from `from` up to `to`, which is not included. */
interface Part {
  readonly from: number;
  to: number;
  readonly isDashEscaped: boolean;
}

/** What PGP's clear signing or signify has put around a list. */
export interface Envelope {
  /** The lines that are armour, and so no part of the list. */
  readonly armour: ReadonlySet<number>;
  readonly isSigned: boolean;
  /** The signed part that a line is in. */
  partAt(line: number): Readonly<Part> | undefined;
}

/** A line of a key or a certificate has the length of a SHA-384 hash in Base64. */
const BEGIN_KEY = /^-----BEGIN (?:PGP PUBLIC KEY BLOCK|PUBLIC KEY|CERTIFICATE)-----$/;
const END = /^-----END (?:PGP |PUBLIC KEY-----$|CERTIFICATE-----$)/;
const HEADER = /^(?:Hash|Version|Comment|Charset|MessageID|NotDashEscaped): /;
/** Hex is valid Base64 too, but a digest must not hide in a signature. */
const PAYLOAD = /^(?![0-9a-fA-F]{32,}$)[A-Za-z0-9+/=]*$/;

export function openEnvelope(lines: Lines, tidy: (line: string) => string): Envelope {
  const armour = new Set<number>();
  const parts: Part[] = [];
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

function partAt(parts: readonly Part[], line: number): Part | undefined {
  const part = parts[firstAtLeast(parts, line + 1, ({ to }) => to)];
  return part && part.from <= line ? part : undefined;
}
