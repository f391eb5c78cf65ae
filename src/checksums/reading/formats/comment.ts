import type { Dialect } from '../scanner';
import { readHeading } from './heading';

/** Blank lines, rules, code fences, and lines that begin with `#`, `;` or `//`. A comment can still be a heading. */
export const comment: Dialect = (line, scanner) => {
  const text = line.trim();
  if (/^(?:[-=_*~+|:,;"`\s\p{Cc}]*|```\w+)$/u.test(text)) return true;
  const marker = /^(?:#+|;|\/\/ )\s*/.exec(text)?.[0];
  if (marker === undefined) return false;
  // Where the name comes first, `#1 hit.mp3 0A1B2C3D` is an entry.
  if (marker === '#' && /^#[^=]*\.\w+[ \t]+[0-9a-f]{8,}$/i.test(text.slice(0, 1024))) return false;

  const body = text.slice(marker.length);
  if (marker.startsWith(';')) return true;
  scanner.heading = readHeading(body) ?? scanner.heading;
  const start = line.indexOf(text) + marker.length;
  if (/^\S+\.\w+$/.test(body.slice(0, 512))) scanner.stanzaName = scanner.span(start, start + body.length);
  return true;
};
