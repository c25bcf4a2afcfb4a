// The window is the part of the input that is in wasm memory: from just before the first byte that
// is in no token yet, to as far as the scan has needed. It slides along, and grows only when one
// attempt at a match is longer than it. For example, if it holds `let total` and `let ` has become
// tokens, sliding moves `total` and a few bytes for lookbehind to the front, and new input follows.
//
// The memo, mentioned below, is the module's record of attempts that read far ahead in vain. It
// keeps scanning linear, and is lost whenever the window slides or moves to another instance.

import * as abi from '../contract/abi.js';
import type { Input } from '../contract/types.js';
import { isContinuation } from '../text/utf8.js';
import type { Instance, User } from './instance.js';
import type { Pool } from './pool.js';

/** A UTF-16 unit takes at most this many bytes. */
const MAX_EXPANSION = 3;

/** Scanning a byte again takes about as long as copying this many. */
const RESCAN_COST = 32;

/** The smallest piece of input worth copying: below this, the call costs more than the bytes. */
export const MIN_PIECE = 512;

/** A cursor may scan this many bytes in vain for each that it moves on, which is linear in all. */
const ORDINARY_READ_AHEAD = 4;

export class Window {
  /** The address past the last byte of input in the window, or 0 if the window is closed. */
  filled = 0;
  /** The address where the last piece of a string ends in which some character took several bytes. */
  multibyteEnd = 0;
  /** The address up to which an attempt has read that is waiting for more input; otherwise 0. */
  waitingAt = 0;
  /** How many bytes before START the window keeps when it slides, for a cursor to go back to. */
  history = 0;
  /**
   * An address plus this is a position, which names the same byte however the window slides. It
   * jumps when the window is closed, so that no earlier position is taken to be in the next one.
   */
  slid = 0;
  /** What evictions have cost since the scan last got well ahead, in bytes copied. */
  waste = 0;
  /** The position of the latest rewind, and how many more bytes than is ordinary rewinds have undone. */
  private rewoundTo = 0;
  private rescanned = 0;
  /** Whether the text has gone past ASCII. From there on, the module encodes faster than Node does. */
  private isMultibyte = false;
  private current: Instance | undefined = undefined;
  /** Copies of the registers and the content, kept while another scan has the instance. */
  private parked: { registers: Int32Array; content: Uint8Array } | undefined = undefined;

  constructor(
    private readonly pool: Pool,
    private readonly user: User,
  ) {}

  /** How many bytes an open window holds. */
  get size(): number {
    return this.filled - this.pool.manifest.window;
  }

  /**
   * Takes an instance and resets its registers. `before` is text for lookbehind to see, and scanning
   * begins `back` bytes before its end.
   */
  open(before: Input, back: number): void {
    const { window, capacity } = this.pool.manifest;
    this.current = this.pool.lend(this.user, capacity);
    const registers = this.current.clearRegisters();
    registers[abi.WINDOW_END] = window + capacity;
    registers[abi.ORIGIN] = window;
    this.filled = window;
    if (before.length > 0) this.write(before);
    registers[abi.START] = registers[abi.POSITION] = this.filled - back;
  }

  /** Lets go of the instance and of all that is in the window. */
  close(): void {
    if (this.current) this.current.user = undefined;
    this.current = this.parked = undefined;
    this.slid += this.filled;
    this.filled = this.multibyteEnd = this.waitingAt = 0;
  }

  /** The instance that holds this window. If the window is parked, it is copied back first. */
  instance(): Instance {
    return this.current ?? this.unpark();
  }

  /** Makes scanning go on from a position, if that is still in the window. The memo stays. */
  rewind(position: number): boolean {
    const address = position - this.slid;
    const { window } = this.pool.manifest;
    if (address < window || !this.filled) return false;
    const { registers } = this.instance();
    if (address < window + abi.LOOKBEHIND && registers[abi.ORIGIN] < window) return false;
    this.noteRescan(position, Math.max(registers[abi.POSITION], this.waitingAt) - address);
    registers[abi.START] = registers[abi.POSITION] = address;
    registers[abi.SUSPENDED] = registers[abi.STALLS] = this.waitingAt = 0;
    return true;
  }

  /** Adds input to the window, which first slides or grows if it has to. Returns the bytes added. */
  append(piece: Input): number {
    const { registers } = this.instance();
    const { window } = this.pool.manifest;
    const needed = piece.length * MAX_EXPANSION + 1;
    const firstKept = Math.max(registers[abi.START] - this.history, window);
    // Sliding copies the bytes that are kept and loses the memo. To keep the total cost linear, it
    // waits until at least as many bytes are done with, unless the window is full.
    const isWorthSliding = firstKept - abi.LOOKBEHIND - window >= this.filled - firstKept;
    if (isWorthSliding) this.waste = 0;
    if (isWorthSliding || this.filled + needed > registers[abi.WINDOW_END]) {
      this.slideTo(firstKept);
      this.resize(needed);
    }
    return this.write(piece);
  }

  /** Drops the text that is in tokens already. */
  trim(): void {
    this.slideTo(this.current!.registers[abi.START]);
  }

  /** Gives the instance up, and keeps a copy of the window. */
  evict(): void {
    const { registers } = this.current!;
    const remembered = Math.max(registers[abi.MEMO_END] - registers[abi.START], 0);
    this.waste += this.size + RESCAN_COST * remembered;
    this.park();
  }

  /** Gives the instance up, and keeps nothing. The text from a position on will be scanned again. */
  drop(position: number): void {
    this.waste += RESCAN_COST * Math.min(this.filled + this.slid - position, this.size);
    this.close();
  }

  /** How many bytes of a string's character are left at an address. Only `bytes` stops inside one. */
  continuationsAt(address: number): number {
    let end = address;
    if (this.pool.manifest.encoding === 'bytes')
      while (end < this.multibyteEnd && isContinuation(this.instance().bytes[end])) end++;
    return end - address;
  }

  /** How many UTF-16 units the whole characters of a string between two addresses have. */
  unitsIn(from: number, to: number): number {
    let units = 0;
    let continuations = 0;
    for (const byte of this.instance().bytes.subarray(from, to)) {
      continuations = isContinuation(byte) ? continuations + 1 : 0;
      // The fourth byte of a character stands for its second unit.
      if (continuations % 3 === 0) units++;
    }
    return units;
  }

  /**
   * Notes that `length` bytes from a position will be scanned again. A cursor that peeks at a long
   * token from one place after another would take quadratic time, so if this keeps happening the
   * module is told to use its memo there.
   */
  private noteRescan(position: number, length: number): void {
    const progress = Math.max(position - this.rewoundTo, 0);
    const excess =
      Math.max(length - Math.min(MIN_PIECE, this.pool.manifest.step), 0) -
      ORDINARY_READ_AHEAD * progress;
    this.rewoundTo = position;
    this.rescanned = Math.max(this.rescanned + excess, 0);
    if (excess <= 0 || this.rescanned <= 2 * length) return;
    const { registers } = this.current!;
    registers[abi.MEMO_END] = Math.max(registers[abi.MEMO_END], position - this.slid + length);
  }

  private write(piece: Input): number {
    const written = this.instance().write(piece, this.filled, this.isMultibyte);
    this.filled += written;
    if (written > piece.length) {
      this.multibyteEnd = this.filled;
      this.isMultibyte = true;
    }
    return written;
  }

  /** Drops what lies before an address, but for the bytes that lookbehind needs. */
  private slideTo(address: number): void {
    const { bytes, exports } = this.current!;
    const { window } = this.pool.manifest;
    const distance = Math.max(address - abi.LOOKBEHIND - window, 0);
    bytes.copyWithin(window, window + distance, this.filled);
    exports.slide(distance);
    this.slid += distance;
    this.filled -= distance;
    this.multibyteEnd -= distance;
    this.waitingAt -= distance;
  }

  /** Makes room for `needed` bytes, and for half as much again as the window holds. */
  private resize(needed: number): void {
    const instance = this.current!;
    const { window, capacity } = this.pool.manifest;
    const held = this.size;
    const size = Math.max(held + needed + (held >> 1), capacity);
    instance.registers[abi.WINDOW_END] = window + size;
    if (this.pool.suits(instance, size)) instance.reserve(window + size);
    else this.park();
  }

  private park(): void {
    const instance = this.current!;
    this.parked = {
      registers: instance.registers.slice(),
      content: instance.bytes.slice(this.pool.manifest.window, this.filled),
    };
    this.current = instance.user = undefined;
  }

  private unpark(): Instance {
    const { registers, content } = this.parked!;
    const { window } = this.pool.manifest;
    const instance = this.pool.lend(this.user, registers[abi.WINDOW_END] - window);
    this.current = instance;
    this.parked = undefined;
    instance.reserve(registers[abi.WINDOW_END]);
    instance.registers.set(registers);
    instance.bytes.set(content, window);
    instance.exports.slide(0);
    return instance;
  }
}
