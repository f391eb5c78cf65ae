// URIs that are dropped on a webview arrive as text, so the editor has not translated them for the side that the extension runs on.

/** The lines of a `text/uri-list` that are URIs, as this extension host must spell them. */
export function readUriList(text: string, isRemoteHost: boolean): string[] {
  const uris = text.split(/\r?\n/).filter((line) => /^[a-z][\w+.-]+:/i.test(line));
  return isRemoteHost ? uris.map(forRemoteHost) : uris;
}

/** On a remote host, `file:` means the remote disk, and the user's own computer is `vscode-local:`. */
function forRemoteHost(uri: string): string {
  if (/^file:/i.test(uri)) return uri.replace(/^file:/i, 'vscode-local:');
  return uri.replace(/^vscode-remote:\/\/[^/]*/i, 'file://');
}
