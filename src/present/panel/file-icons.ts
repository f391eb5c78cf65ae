const CATEGORIES: readonly [icon: string, extensions: string][] = [
  ['file-zip', 'zip tar gz tgz bz2 xz zst 7z rar jar whl crate vsix'],
  ['package', 'deb rpm apk msi pkg appimage snap nupkg'],
  ['database', 'iso img dmg vhd vhdx qcow2 vmdk db sqlite parquet'],
  ['file-media', 'png jpg jpeg gif webp svg bmp ico tif tiff heic raw'],
  ['device-camera-video', 'mp4 mkv mov avi webm'],
  ['music', 'mp3 flac wav ogg m4a opus'],
  ['file-pdf', 'pdf'],
  ['file-binary', 'exe dll so dylib bin wasm o a'],
  ['file-code', 'js ts tsx py rs go c h cpp java cs rb php sh html css json xml yml yaml toml'],
  ['table', 'csv tsv xls xlsx ods'],
  ['key', 'asc sig gpg pem crt'],
];

export function iconForFile(name: string): string {
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  return CATEGORIES.find(([, extensions]) => extensions.split(' ').includes(extension))?.[0] ?? 'file';
}
