// Translates URIs that were dropped on a webview. They arrive as text, so the editor has not translated them for the
// machine that the extension runs on.

/** Returns the URIs in a `text/uri-list`, in the form that this extension host needs. */
export function readUriList(text: string, isRemoteHost: boolean): string[] {
  const uris = text.split(/\r?\n/).filter((line) => /^[a-z][\w+.-]+:/i.test(line));
  return isRemoteHost ? uris.map(forRemoteHost) : uris;
}

/** On a remote host, `file:` means the remote disk, and the user's own computer is `vscode-local:`. */
function forRemoteHost(uri: string): string {
  if (/^file:/i.test(uri)) return uri.replace(/^file:/i, 'vscode-local:');
  return uri.replace(/^vscode-remote:\/\/[^/]*/i, 'file://');
}
