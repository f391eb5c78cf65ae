// The flags of the running command, so that no message advises a flag that the user already gave.

let given: ReadonlySet<string> = new Set();

export function setGivenFlags(names: readonly string[]): void {
  given = new Set(names);
}

export function wasGiven(flag: string): boolean {
  return given.has(flag);
}

/** Returns the advice to use a flag, or no advice if the user gave that flag. */
export function unlessGiven(flag: string, advice: string): string[] {
  return wasGiven(flag) ? [] : [advice];
}
