// Signed downloads as people have them.
import path from 'node:path';
import { folderWith, noise, sha256 } from './files';
import { gpgPublisher, minisignPublisher } from './signers';

export const SIGNED_IMAGE = 'orbit-24.04-desktop-amd64.iso';

export function signedScene() {
  const publisher = gpgPublisher('Orbit Image Signing Key <images@example.org>', 'rsa2048');
  const minisign = minisignPublisher();
  const image = noise(3 << 20, 7);
  const others = ['desktop-arm64', 'server-amd64', 'server-arm64', 'wsl-amd64'];
  const list = `${sha256(image)} *${SIGNED_IMAGE}\n${others.map((name) => `${sha256(name)} *orbit-24.04-${name}.iso\n`).join('')}`;
  const files = {
    [SIGNED_IMAGE]: image,
    SHA256SUMS: list,
    'SHA256SUMS.gpg': publisher.sign(list, '', '--armor'),
    'orbit-key.asc': publisher.key,
    'agent.tar.xz': noise(9000),
    'agent.tar.xz.minisig': minisign.sign(noise(9000), 'agent.tar.xz'),
    'mirror/tool.zip': 'forged',
    'mirror/tool.sha256': `${sha256('forged')}  tool.zip\n`,
    'mirror/tool.sha256.asc': publisher.sign(`${sha256('true')}  tool.zip\n`, '', '--armor'),
  };
  const keyFile = path.join(folderWith({ 'key.asc': publisher.key }), 'key.asc');
  return { files, publisher, keyFile, minisignKey: minisign.fingerprint };
}
