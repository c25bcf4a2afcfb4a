// The window is the part of the input that is in wasm memory: from just before the first byte that
// is in no token yet, to as far as the scan has needed. It slides along, and grows only when one
// attempt at a match is longer than it. For example, if it holds `let total` and `let ` has become
// tokens, sliding moves `total` and a few bytes for lookbehind to the front, and new input follows.
//
// The memo, mentioned below, is the module's record of attempts that read far ahead in vain. It
// keeps scanning linear, and is lost whenever the window slides or moves to another machine.

import {
  HORIZON,
  LOOKBEHIND,
  ORIGIN,
  POSITION,
  REGISTER_COUNT,
  STALLS,
  START,
  SUSPENDED,
  WINDOW_END,
} from '../contract/abi.js';
import type { Host } from './host.js';
import type { Machine, Tenant } from './machine.js';
import type { Input } from '../contract/types.js';

/** A UTF-16 unit takes at most this many bytes. */
const MAX_EXPANSION = 3;

/** Wasm memory never shrinks, so a machine with a larger window goes when its scan is done. */
const MAX_SHARED_WINDOW = 2 ** 20;

/** A scan keeps its machine if its memo covers more than this many bytes still to be scanned. */
const MAX_MEMO_BYTES_LOST = 1024;

/** A scan keeps its machine once it has copied out this many windows' worth without sliding. */
const MAX_WINDOWS_COPIED = 64;

export abstract class Window implements Tenant {
  /** The address past the last byte of input in the window. */
  protected filled = 0;
  /** The address where the last piece of a string ends in which some character took several bytes. */
  protected wideEnd = 0;
  /** The address up to which an attempt has read that is waiting for more input; otherwise 0. */
  protected head = 0;
  /** How many bytes before START the window keeps when it slides, for a cursor to go back to. */
  history = 0;
  /**
   * An address plus this is a position, which names the same byte however the window slides. It
   * jumps when the window is opened, so that no earlier position is taken to be in it.
   */
  protected slid = 0;
  /** How many bytes `vacate` has had to copy out since the window last slid. */
  #moved = 0;
  /**
   * Whether the text has gone past ASCII. From there on, the module encodes faster than Node does.
   */
  #isWide = false;
  #machine?: Machine;
  /** Copies of the registers and the window, kept while another scan has the machine. */
  #parked?: { registers: Uint8Array; content: Uint8Array };
  protected readonly host: Host;

  constructor(host: Host) {
    this.host = host;
  }

  /**
   * Empties the window and resets the registers. `context` is text for lookbehind to see; scanning
   * begins `back` bytes before its end.
   */
  protected open(context: Input, back: number): void {
    this.close();
    const { registers } = this.machine();
    const { window, capacity } = this.host.manifest;
    registers.fill(0, 0, REGISTER_COUNT);
    registers[WINDOW_END] = window + capacity;
    registers[ORIGIN] = window;
    this.slid += this.filled;
    this.filled = window;
    this.wideEnd = 0;
    this.head = 0;
    this.#moved = 0;
    if (context) this.#copy(context);
    registers[START] = this.filled - back;
    registers[POSITION] = this.filled - back;
  }

  /** Makes scanning go on from a position, if that is still in the window. The memo stays. */
  protected rewind(position: number): boolean {
    const address = position - this.slid;
    const { window } = this.host.manifest;
    if (!(address >= window) || !(this.#machine || this.#parked)) return false;
    const { registers } = this.machine();
    if (address < window + LOOKBEHIND && registers[ORIGIN] < window) return false;
    registers[START] = address;
    registers[POSITION] = address;
    registers[SUSPENDED] = 0;
    registers[STALLS] = 0;
    this.head = 0;
    return true;
  }

  /** Lets go of the machine and of all that is in the window. */
  close(): void {
    if (this.#machine) this.#machine.tenant = undefined;
    this.#machine = undefined;
    this.#parked = undefined;
  }

  /**
   * The machine that holds this window. If another scan has had it, the state is copied back first.
   */
  protected machine(): Machine {
    if (this.#machine) return this.#machine;
    const machine = this.host.lend(this);
    this.#machine = machine;
    if (this.#parked) {
      const { registers, window, capacity } = this.host.manifest;
      machine.bytes.set(this.#parked.registers, registers);
      machine.bytes.set(this.#parked.content, window);
      machine.registers[WINDOW_END] = window + capacity;
      machine.exports.slide(0);
      this.#parked = undefined;
    }
    return machine;
  }

  vacate(): boolean {
    const { bytes, registers: values } = this.#machine!;
    const { registers, registersEnd, window, capacity } = this.host.manifest;
    const size = this.filled - window;
    this.#moved += size;
    const movesTooOften = this.#moved > MAX_WINDOWS_COPIED * capacity;
    const needsItsMemo = values[HORIZON] > values[START] + MAX_MEMO_BYTES_LOST;
    if (movesTooOften || needsItsMemo || size >= capacity) return false;
    this.close();
    this.#parked = {
      registers: bytes.slice(registers, registersEnd),
      content: bytes.slice(window, this.filled),
    };
    return true;
  }

  /** Adds input to the window, which first slides or grows if it has to. Returns the bytes added. */
  protected append(piece: Input): number {
    const machine = this.machine();
    const { registers, bytes } = machine;
    const { window, capacity } = this.host.manifest;
    const needed = piece.length * MAX_EXPANSION + 1;
    const firstKept = Math.max(registers[START] - this.history, window);
    const pending = this.filled - firstKept;
    const done = firstKept - LOOKBEHIND - window;
    const full = this.filled + needed > registers[WINDOW_END];

    // Sliding copies the pending bytes and loses the memo. To keep the total cost linear, it waits
    // until at least as many bytes are done with, unless the window is full.
    if (full || done >= pending) {
      const distance = Math.max(done, 0);
      bytes.copyWithin(window, window + distance, this.filled);
      machine.exports.slide(distance);
      this.slid += distance;
      this.filled -= distance;
      this.wideEnd -= distance;
      this.head -= distance;
      this.#moved = 0;
      // Room for half as much again keeps it from being full again soon.
      const end = this.filled + needed + (pending >> 1);
      if (end > registers[WINDOW_END]) {
        registers[WINDOW_END] = end;
        machine.reserve(end);
        if (end > window + MAX_SHARED_WINDOW && this.host.shared === machine)
          this.host.shared = undefined;
      } else if (this.host.shared !== machine && end < window + capacity) {
        // The scan no longer needs a machine of its own, and goes back to the shared one.
        this.vacate();
      }
    }
    return this.#copy(piece);
  }

  #copy(piece: Input): number {
    const written = this.machine().write(piece, this.filled, this.#isWide);
    this.filled += written;
    if (written > piece.length) {
      this.wideEnd = this.filled;
      this.#isWide = true;
    }
    return written;
  }
}
