// The part of the input that is in wasm memory: from just before the first byte that is in no
// token yet, to as far as the scan has needed. It slides along, and grows only for a long attempt.

import {
  HORIZON,
  LOOKBEHIND,
  ORIGIN,
  POSITION,
  REGISTER_COUNT,
  START,
  WINDOW_END,
} from '../contract/abi.js';
import type { Host, Machine, Tenant } from './machine.js';
import type { Input } from '../contract/types.js';

const encoder = new TextEncoder();

/** A UTF-16 unit takes at most this many bytes. */
const MAX_EXPANSION = 3;

/** Wasm memory never shrinks, so a machine with a larger window goes when its scan is done. */
const MAX_SHARED_WINDOW = 2 ** 20;

/** Moving forgets the memo. That may cost this many bytes of rescanning, no more. */
const MAX_FORGOTTEN = 1024;

/** A scan that has moved this many windows' worth without getting on is better left where it is. */
const MAX_MOVES = 64;

export abstract class Window implements Tenant {
  /** The address past the last byte. */
  protected filled = 0;
  /** The address past the last character of a string that took several bytes. */
  protected wideEnd = 0;
  /** The address up to which a waiting attempt has read. */
  protected head = 0;
  /** Bytes that have moved out since the window last slid. */
  #moved = 0;
  /** The text has gone past ASCII, where the module encodes faster than Node does. */
  #isWide = false;
  #machine?: Machine;
  #parked?: [registers: Uint8Array, content: Uint8Array];
  declare protected readonly host: Host;

  constructor(host: Host) {
    this.host = host;
  }

  /** Begins anew, at the end of `context`, less `back` bytes. */
  protected open(context: Input, back: number): void {
    this.close();
    const { registers } = this.machine();
    const { window, capacity } = this.host.manifest;
    registers.fill(0, 0, REGISTER_COUNT);
    registers[WINDOW_END] = window + capacity;
    registers[ORIGIN] = this.filled = window;
    this.wideEnd = this.head = this.#moved = 0;
    if (context) this.#copy(context);
    registers[START] = registers[POSITION] = this.filled - back;
  }

  /** Lets go of the machine and of all that is in the window. */
  close(): void {
    if (this.#machine) this.#machine.tenant = undefined;
    this.#machine = this.#parked = undefined;
  }

  /** Moves back in if another scan has had the machine. */
  protected machine(): Machine {
    if (this.#machine) return this.#machine;
    const machine = (this.#machine = this.host.lend(this));
    if (this.#parked) {
      const { registers, window, capacity } = this.host.manifest;
      machine.bytes.set(this.#parked[0], registers);
      machine.bytes.set(this.#parked[1], window);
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
    const costly =
      (this.#moved += size) > MAX_MOVES * capacity ||
      values[HORIZON] > values[START] + MAX_FORGOTTEN;
    if (costly || size >= capacity) return false;
    this.close();
    this.#parked = [bytes.slice(registers, registersEnd), bytes.slice(window, this.filled)];
    return true;
  }

  protected append(piece: Input): void {
    const machine = this.machine();
    const { registers, bytes } = machine;
    const { window, capacity } = this.host.manifest;
    const needed = piece.length * MAX_EXPANSION + 1;
    const pending = this.filled - registers[START];
    const done = registers[START] - LOOKBEHIND - window;
    const full = this.filled + needed > registers[WINDOW_END];

    // Sliding moves what is pending and forgets the memo; as much progress must have paid for it.
    if (full || done >= pending) {
      const distance = Math.max(done, 0);
      bytes.copyWithin(window, window + distance, this.filled);
      machine.exports.slide(distance);
      this.filled -= distance;
      this.wideEnd -= distance;
      this.head -= distance;
      this.#moved = 0;
      // Room for half as much again keeps it from being full again soon.
      const end = this.filled + needed + (pending >> 1);
      if (end > registers[WINDOW_END]) {
        machine.reserve((registers[WINDOW_END] = end));
        if (end > window + MAX_SHARED_WINDOW && this.host.shared === machine)
          this.host.shared = undefined;
      } else if (this.host.shared !== machine && end < window + capacity) this.vacate();
    }
    this.#copy(piece);
  }

  #copy(piece: Input): void {
    const { bytes, units, exports } = this.machine();
    if (typeof piece === 'string') {
      const written =
        this.#isWide && units?.ucs2Write
          ? exports.encode(units.ucs2Write(piece) / 2, this.filled)
          : encoder.encodeInto(piece, bytes.subarray(this.filled)).written;
      this.filled += written;
      if (written > piece.length) {
        this.wideEnd = this.filled;
        this.#isWide = true;
      }
    } else {
      bytes.set(piece, this.filled);
      this.filled += piece.length;
    }
  }
}
