// Replays the commands, API calls and sidecar requests of a transcript in test/released.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cli, spawnCli } from './command-line';
import { backdate, folderWith, pattern, sha256, type Files } from './files';
import { api } from './product';
import { channelFrame, rawSidecar } from './raw-sidecar';

/** Text, bytes in hex, or `pattern(length)` with the bytes from `zeroed[0]` up to `zeroed[1]` set to zero. */
type Content = string | { hex: string } | { length: number; zeroed?: [number, number] };

export interface Scenario {
  title: string;
  files: Record<string, Content>;
  /** How many days ago these files were last modified. */
  ages?: Record<string, number>;
  steps: Step[];
}

/** `FOLDER` stands for the scenario's folder, in requests and in answers. */
export interface Step {
  command?: string;
  /** Starts `dist/cli.js`, in place of calling its bundle in this process. */
  spawn?: true;
  input?: string;
  env?: Record<string, string>;
  /** A function of the API, such as `tree.create`. */
  call?: string;
  /** `null` stands for an argument that is left out. */
  args?: unknown[];
  /** A method of the sidecar. */
  method?: string;
  params?: object;
  /** Sent through the sidecar's channel before the request. */
  frames?: [stream: number, text: string][];
  /** A file that an earlier step wrote. */
  read?: string;
}

/** Yields each step's request together with today's answer. */
export async function* replay({ files, ages = {}, steps }: Scenario, { alwaysSpawn = false } = {}) {
  const folder = folderWith(contentsOf(files));
  for (const [name, days] of Object.entries(ages)) backdate(folder, days, name);
  const sidecar = steps.some(({ method }) => method) ? rawSidecar(2) : undefined;
  try {
    for (const step of steps) {
      const { command, spawn, input, env, call, args, method, params, frames, read } = step;
      const answer = await answerTo(alwaysSpawn ? { ...step, spawn: true } : step, folder, sidecar);
      yield {
        command,
        spawn,
        input,
        env,
        call,
        args,
        method,
        params,
        frames,
        read,
        ...withPlaceholder(answer, folder),
      };
    }
  } finally {
    sidecar?.child.kill();
  }
}

function answerTo(step: Step, folder: string, sidecar: ReturnType<typeof rawSidecar>) {
  if (step.command) return runCommand(step, folder);
  if (step.call) return callApi(step, folder);
  if (step.method) return askSidecar(step, folder, sidecar);
  const bytes = readFileSync(path.join(folder, step.read));
  return isUtf8(bytes) && bytes.length < 4096 ? { text: String(bytes) } : { sha256: sha256(bytes) };
}

async function runCommand({ command, spawn, input, env }: Step, folder: string) {
  const { status, bytes, stdout, stderr } = await (spawn ? spawnCli : cli)(folder, command.split(' '), { input, env });
  if (!isUtf8(bytes)) return { status, stdoutSha256: sha256(bytes), stderr };
  const isJson = /--json|--format (?:json|rclone)/.test(command) && stdout !== '';
  return isJson ? { status, json: JSON.parse(stdout), stderr } : { status, stdout, stderr };
}

async function callApi({ call, args }: Step, folder: string) {
  const run = call.split('.').reduce((group, key) => group[key], api());
  try {
    return { result: await run(...withFolder(args, folder).map((argument) => argument ?? undefined)) };
  } catch ({ name, message }) {
    return { error: { name, message } };
  }
}

async function askSidecar({ method, params, frames = [], input }: Step, folder: string, { child, ask }) {
  for (const [stream, text] of frames) child.stdio[3].write(channelFrame(stream, text));
  if (input !== undefined) child.stdio[4].end(input);
  const { result, error } = await ask({ id: 1, method, params: withFolder(params, folder) });
  if (method !== 'initialize' || error) return { result, error };
  // The version and the list of algorithms grow with each release.
  const { protocolVersion, hasChannel, hasInput } = result.capabilities.experimental;
  return { result: { capabilities: { experimental: { protocolVersion, hasChannel, hasInput } } } };
}

function contentsOf(files: Record<string, Content>): Files {
  const bytesOf = (content: Content) => {
    if (typeof content === 'string') return content;
    if ('hex' in content) return Buffer.from(content.hex, 'hex');
    return pattern(content.length).fill(0, ...(content.zeroed ?? [0, 0]));
  };
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)]));
}

function withFolder(value: unknown, folder: string) {
  return mapText(value, (text) => (text.startsWith('FOLDER') ? path.join(folder, text.slice('FOLDER'.length)) : text));
}

function withPlaceholder(value: unknown, folder: string) {
  return mapText(value, (text) =>
    text.replaceAll(folder, 'FOLDER').replace(/FOLDER\S*/g, (file) => file.replaceAll(path.sep, '/')),
  );
}

/** Goes through JSON, so a key whose value is undefined is dropped. Bytes become hex. */
function mapText(value: unknown, change: (text: string) => string) {
  if (value === undefined) return undefined;
  const json = JSON.stringify(value, function (key, item) {
    return this[key] instanceof Uint8Array ? { hex: Buffer.from(this[key]).toString('hex') } : item;
  });
  return JSON.parse(json, (_, item) => (typeof item === 'string' ? change(item) : item));
}
