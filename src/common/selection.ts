/**
 * Checks whether the user seems to have downloaded just a few of a release's many files, as opposed to having an
 * incomplete backup.
 */
export function isPartialDownload(present: number, absent: number): boolean {
  return present <= 3 && absent >= present;
}
