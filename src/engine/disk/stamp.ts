// A stamp is `size:identity:modified:changed`, with times in milliseconds. A part that its maker cannot see is empty.

export function stampOf(
  size: number,
  identity: number | undefined,
  modified: number | undefined,
  changed: number | undefined,
): string {
  return [size, identity, modified, changed].join(':');
}

/** Whether two stamps agree in all that both have. Rust and JavaScript can print one number with another last digit. */
export function isSameState(first: string, second: string): boolean {
  if (first === second || first === '' || second === '') return first === second;
  const others = second.split(':');
  return first
    .split(':')
    .every((part, index) => part === '' || others[index] === '' || Number(part) === Number(others[index]));
}
