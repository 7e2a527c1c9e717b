// Each program is published twice: as it is, and packed with LZMA, which is a fifth smaller than gzip makes it and
// needs nothing of the host. No browser unpacks LZMA, and a library for it would cost a quarter of what it saves.
//
// Comments use the names of the LZMA SDK's specification.

/** After a program's name. Hosts that serve only the types they know all know this one. */
export const PACKED = ".bin";

/** `lc` 3, `lp` 0 and `pb` 2, which is all that the build writes. */
const PROPERTIES = 93;
const HEADER_BYTES = 13;
const MAX_BYTES = 20_000_000;
/** The most that one literal or match takes of the file, which is also enough for all that precedes the first. */
const STEP_BYTES = 20;

export type Get = (url: string, init?: RequestInit) => Promise<Response>;

/** Fetches a program's packed copy. Where the host has none, as in a debug build, it fetches the program itself. */
export async function fetchProgram(url: string, init?: RequestInit, get: Get = fetch): Promise<Response> {
  const response = await get(url + PACKED, init);
  const program = response.ok && response.body && (await unpack(response.body));
  return program ? asWasm(program) : get(url, init);
}

export function asWasm(program: Uint8Array<ArrayBuffer>): Response {
  return new Response(program, { headers: { "Content-Type": "application/wasm" } });
}

/**
 * Reads a `.lzma` file that states its size, as it arrives, so that a slow link hides the work. It gives nothing for any
 * other kind of file, and throws if the file is cut short or points outside itself. `known` is what it was packed after.
 */
export async function unpack(
  file: ReadableStream<Uint8Array>,
  known = new Uint8Array(),
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const decoder = new RangeDecoder(file.getReader());
  await decoder.fetchMore();
  const size = decoder.start();
  if (size === undefined) return undefined;
  if (size > MAX_BYTES) throw new Error("The packed program is too large.");
  const out = new Uint8Array(known.length + size);
  out.set(known);
  const [isMatch, isRep, isRep0Long, literals] = [odds(48), odds(48), odds(48), odds(8 * 0x300)];
  const [lengths, repeatLengths, slots, near, align] = [odds(512), odds(512), odds(256), odds(128), odds(16)];
  const distances = [0, 0, 0, 0];

  for (let at = known.length, state = 0; at < out.length;) {
    if (decoder.needsMore()) await decoder.fetchMore();
    const phase = at & 3;
    if (!decoder.bit(isMatch, 4 * state + phase)) {
      const expected = state < 7 ? -1 : out[at - distances[0] - 1];
      out[at] = decoder.literal(literals, at ? 0x300 * (out[at - 1] >> 5) : 0, expected);
      at++;
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      continue;
    }
    let length = 1;
    if (!decoder.bit(isRep, 4 * state)) {
      length = decoder.length(lengths, phase);
      const slot = decoder.tree(slots, 64 * Math.min(length - 2, 3), 6);
      const bits = (slot >> 1) - 1;
      let distance = slot < 4 ? slot : (2 | (slot & 1)) << bits;
      if (slot >= 14) distance += 16 * decoder.direct(bits - 4) + decoder.reversed(align, 0, 4);
      else if (slot >= 4) distance += decoder.reversed(near, distance - slot, bits);
      distances.pop();
      distances.unshift(distance);
      state = state < 7 ? 7 : 10;
    } else {
      // `IsRepG0` to `IsRepG2` follow `IsRep` in its table.
      let which = 0;
      while (which < 3 && decoder.bit(isRep, 4 * state + 1 + which)) which++;
      const isLong = which > 0 || decoder.bit(isRep0Long, 4 * state + phase);
      if (which > 0) distances.unshift(...distances.splice(which, 1));
      if (isLong) length = decoder.length(repeatLengths, phase);
      state = state >= 7 ? 11 : isLong ? 8 : 9;
    }
    let from = at - distances[0] - 1;
    if (from < 0 || from >= at) throw new Error("The packed program is damaged.");
    while (length--) out[at++] = out[from++];
  }
  return out.subarray(known.length);
}

/** Each is the chance of a 0, in 2048ths. */
function odds(count: number): Uint16Array {
  return new Uint16Array(count).fill(1024);
}

class RangeDecoder {
  /** Unsigned numbers of 32 bits, which would be boxed as fields. */
  private readonly held = Uint32Array.of(0xffffffff, 0);
  private bytes = new Uint8Array(0);
  private at = 0;
  private hasEnded = false;

  constructor(private readonly reader: ReadableStreamDefaultReader<Uint8Array>) {}

  needsMore(): boolean {
    return this.at + STEP_BYTES > this.bytes.length && !this.hasEnded;
  }

  async fetchMore(): Promise<void> {
    while (this.needsMore()) {
      const { done, value = [] } = await this.reader.read();
      const rest = this.bytes.subarray(this.at);
      this.bytes = new Uint8Array(rest.length + value.length);
      this.bytes.set(rest);
      this.bytes.set(value, rest.length);
      [this.at, this.hasEnded] = [0, done];
    }
  }

  /** Reads the header, and gives the size that it states. */
  start(): number | undefined {
    if (this.bytes[0] !== PROPERTIES) return undefined;
    const header = new DataView(this.bytes.buffer);
    this.held[1] = header.getUint32(HEADER_BYTES + 1);
    this.at = HEADER_BYTES + 5;
    return header.getUint32(5, true);
  }

  bit(odds: Uint16Array, index: number): number {
    const { held } = this;
    const chance = odds[index];
    const bound = Math.imul(held[0] >>> 11, chance) >>> 0;
    const bit = held[1] < bound ? 0 : 1;
    if (bit) {
      held[0] -= bound;
      held[1] -= bound;
      odds[index] = chance - (chance >> 5);
    } else {
      held[0] = bound;
      odds[index] = chance + ((2048 - chance) >> 5);
    }
    if (held[0] >>> 24 === 0) this.refill();
    return bit;
  }

  /** Bits that are as likely 0 as 1. */
  direct(count: number): number {
    const { held } = this;
    let value = 0;
    while (count--) {
      held[0] >>>= 1;
      const bit = held[1] < held[0] ? 0 : 1;
      if (bit) held[1] -= held[0];
      value = 2 * value + bit;
      if (held[0] >>> 24 === 0) this.refill();
    }
    return value;
  }

  /** A number, highest bit first. */
  tree(odds: Uint16Array, start: number, bits: number): number {
    let node = 1;
    while (node >> bits === 0) node = 2 * node + this.bit(odds, start + node);
    return node - (1 << bits);
  }

  /** A number, lowest bit first. */
  reversed(odds: Uint16Array, start: number, bits: number): number {
    let value = 0;
    for (let place = 0, node = 1; place < bits; place++) {
      const bit = this.bit(odds, start + node);
      node = 2 * node + bit;
      value |= bit << place;
    }
    return value;
  }

  /** A byte. While its bits agree with the `expected` one's, if there is one, they have odds of their own. */
  literal(odds: Uint16Array, start: number, expected: number): number {
    let node = 1;
    for (let place = 7; place >= 0; place--) {
      const guess = expected < 0 ? -1 : (expected >> place) & 1;
      const bit = this.bit(odds, start + 256 * (guess + 1) + node);
      if (bit !== guess) expected = -1;
      node = 2 * node + bit;
    }
    return node & 255;
  }

  length(odds: Uint16Array, phase: number): number {
    if (!this.bit(odds, 0)) return 2 + this.tree(odds, 8 + 8 * phase, 3);
    return this.bit(odds, 1) ? 18 + this.tree(odds, 256, 8) : 10 + this.tree(odds, 40 + 8 * phase, 3);
  }

  private refill(): void {
    if (this.at >= this.bytes.length) throw new Error("The packed program is cut short.");
    this.held[0] <<= 8;
    this.held[1] = (this.held[1] << 8) | this.bytes[this.at++];
  }
}
