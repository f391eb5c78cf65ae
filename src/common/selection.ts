/** A release lists many files, of which a person has a few. A backup that lacks some is another matter. */
export function isSelectionOf(present: number, absent: number): boolean {
  return present <= 3 && absent >= present;
}
