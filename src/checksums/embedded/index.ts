import type { PathRules } from '../../engine/disk/disk';
import type { EmbeddedFormat } from './format';
import { bag } from './formats/bag';
import { cargo } from './formats/cargo';
import { json, yaml } from './formats/data';
import { electronBuilder, UPDATE_INFO } from './formats/electron';
import { internetArchive } from './formats/internet-archive';
import { metalink } from './formats/metalink';
import { mediaHashList } from './formats/mhl';
import { page } from './formats/page';
import { record } from './formats/record';
import { clrMamePro, logiqx } from './formats/rom-dat';
import { xml } from './formats/xml';

/** All formats, in order of priority. If several claim a file, the first one that can read it is used. */
const FORMATS: readonly EmbeddedFormat[] = [
  page,
  cargo,
  electronBuilder,
  record,
  bag,
  metalink,
  mediaHashList,
  internetArchive,
  logiqx,
  clrMamePro,
  json,
  yaml,
  xml,
];

/**
 * Matches lock files and similar files of build tools. They are large and full of digests, but none is of a local file.
 */
const BUILD_METADATA = /(?:[-.]lock|shrinkwrap|\.deps|\.assets)\.(?:json|ya?ml)$/i;

/** Returns the formats that a file may have, based on its first few thousand characters. */
export function formatsMatchingHead(head: string): EmbeddedFormat[] {
  return FORMATS.filter((format) => format.head?.test(head));
}

export function formatsFor(rules: PathRules, path: string): EmbeddedFormat[] {
  const fileName = rules.basename(path);
  const folderName = rules.basename(rules.dirname(path));
  return FORMATS.filter((format) => format.matchesName(fileName, folderName));
}

/**
 * Checks whether a file's name shows that it exists to hold digests. That is not true of a web page or a generic JSON
 * file.
 */
export function isNamedForDigests(rules: PathRules, path: string): boolean {
  return UPDATE_INFO.test(rules.basename(path)) || formatsFor(rules, path).some(({ isChecksumFile }) => isChecksumFile);
}

export function isBuildMetadata(path: string): boolean {
  return BUILD_METADATA.test(path);
}

/** Checks whether a file is worth parsing automatically. Tests its name first, then its size, then its text. */
export function mayHoldDigests(rules: PathRules, path: string, size: () => number, text: () => string): boolean {
  const formats = isBuildMetadata(path) ? [] : formatsFor(rules, path);
  return formats.some(
    ({ quickTest: sign, maxAutoSize: largestUnasked }) => size() <= largestUnasked && (sign?.test(text()) ?? true),
  );
}
