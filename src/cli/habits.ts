/** With no command, sha256sum's flags say which is meant. `-c` is a command of its own. */
export function withCommand(args: readonly string[]): string[] {
  const [first = '', ...others] = args;
  if (first !== 'hash' && (!first.startsWith('-') || ['--help', '-h', '--version', '-V'].includes(first)))
    return [...args];
  const rest = first === 'hash' ? others : args;
  const flags = rest.slice(0, rest.includes('--') ? rest.indexOf('--') : undefined);
  if (flags.some((flag) => flag === '--check' || /^-[bqtwz]*c[bqtwz]*$/.test(flag))) return ['-c', ...rest];
  return first === 'hash' || /^-[abtwz]*$|^--(?:tag|zero|binary|text|algorithm)\b/.test(first)
    ? ['hash', ...rest]
    : [...args];
}
