import { ByteWriter } from '../../support/bytes.js';
import type { Command, Table } from './command.js';
import { Reader, readFields, type Values } from './fields.js';

/** A stretch of a job. `invalid` is a known command with a value out of range; `truncated` is one that the job cuts short. */
export type Token = { offset: number; bytes: Uint8Array } & (
  | { kind: 'text' | 'unknown' | 'truncated' }
  | { kind: 'command' | 'invalid'; name: string; command: Command<object>; args: Values }
);

/** Reads the token at `start`, whose place in the job is `offset`. It gives undefined if more bytes are needed. */
export type TokenReader = (buffer: Uint8Array, start: number, offset: number) => Token | undefined;

/** A table of binary commands, or the reader of a language whose commands are text. */
export type Syntax = Table | TokenReader;

const DLE = 0x10;

interface Node {
  next: Map<number, Node>;
  commands: [name: string, command: Command<object>][];
}

const trees = new WeakMap<Table, Node>();

function treeOf(table: Table): Node {
  const root: Node = trees.get(table) ?? { next: new Map(), commands: [] };
  if (trees.has(table)) return root;
  for (const entry of Object.entries(table)) {
    let node = root;
    for (const byte of entry[1].prefix) {
      const child = node.next.get(byte) ?? { next: new Map(), commands: [] };
      node.next.set(byte, child);
      node = child;
    }
    node.commands.push(entry);
  }
  trees.set(table, root);
  return root;
}

/** Reads the commands of a table, and takes printable bytes between them for text. */
function tableReader(table: Table): TokenReader {
  const root = treeOf(table);
  let raster = false;
  return (buffer, start, offset) => {
    let at = start;
    if (buffer[at] >= 0x20 && !raster) {
      while (at < buffer.length && buffer[at] >= 0x20) at++;
      return { kind: 'text', offset, bytes: buffer.subarray(start, at) };
    }
    const path: Node[] = [];
    for (let node: Node | undefined = root; node?.next.size;) {
      if (at === buffer.length) return undefined;
      node = node.next.get(buffer[at++]);
      if (node) path.push(node);
    }
    for (let depth = path.length; depth > 0; depth--)
      for (const [name, command] of path[depth - 1].commands) {
        if (command.rasterOnly && !raster) continue;
        const reader = new Reader(buffer, start + depth, buffer.length);
        const args = readCommand(command, reader);
        if (reader.mismatch) continue;
        if (reader.short) return undefined;
        const bytes = buffer.subarray(start, reader.at);
        if (command.opaque) return { kind: 'unknown', offset, bytes };
        raster = command.rasterAfter ?? raster;
        return { kind: reader.invalid ? 'invalid' : 'command', offset, bytes, name, command, args };
      }
    // A printer drops the bytes that it has looked at, except that a stray DLE does not take the next one with it.
    return { kind: 'unknown', offset, bytes: buffer.subarray(start, buffer[start] === DLE ? start + 1 : at) };
  };
}

/** Splits a byte stream into tokens, however the stream itself is split. */
export class Decoder {
  readonly #read: TokenReader;
  /** It is only ever appended to, because tokens hold views of it. */
  #pending = new ByteWriter();
  #offset = 0;

  constructor(syntax: Syntax) {
    this.#read = typeof syntax === 'function' ? syntax : tableReader(syntax);
  }

  /** Bytes of a command that has not wholly arrived. */
  get pending(): number {
    return this.#pending.length;
  }

  push(bytes: Uint8Array): Token[] {
    this.#pending.bytes(bytes);
    const buffer = this.#pending.buffer.subarray(0, this.#pending.length);
    const tokens: Token[] = [];
    let at = 0;
    for (let token; at < buffer.length && (token = this.#read(buffer, at, this.#offset + at)); at += token.bytes.length)
      tokens.push(token);
    if (at > 0) {
      this.#pending = new ByteWriter();
      this.#pending.bytes(buffer.subarray(at));
      this.#offset += at;
    }
    return tokens;
  }

  /** Call at the end of a job. */
  finish(): Token[] {
    return this.pending ? [{ kind: 'truncated', offset: this.#offset, bytes: this.#pending.toBytes() }] : [];
  }
}

function readCommand({ frame, selector = [], suffix = [], fields }: Command<object>, reader: Reader): Values {
  if (frame) {
    const length = reader.little(frame);
    reader.short ||= reader.at + length > reader.end;
    if (reader.short) return {};
    reader.end = reader.at + length;
  }
  for (const byte of selector) if (reader.byte() !== byte && (!reader.short || frame)) reader.mismatch = true;
  if (reader.mismatch) return {};
  const args = readFields(fields, reader);
  for (const byte of suffix) if (reader.byte() !== byte) reader.invalid = true;
  if (frame) {
    reader.invalid ||= reader.short;
    reader.short = false;
    reader.at = reader.end;
  }
  return args;
}

export function tokenize(syntax: Syntax, bytes: Uint8Array): Token[] {
  const decoder = new Decoder(syntax);
  return decoder.push(bytes).concat(decoder.finish());
}

const CHUNK = 4096;

/** A long job's tokens would fill the memory if they were all made at once. A stretch of text may come in parts. */
export function* tokensOf(syntax: Syntax, bytes: Uint8Array): Generator<Token> {
  const decoder = new Decoder(syntax);
  for (let at = 0; at < bytes.length; at += CHUNK) yield* decoder.push(bytes.subarray(at, at + CHUNK));
  yield* decoder.finish();
}
