// An instance of a module takes a millisecond to make and 10 GB of V8's address space, so all the
// scans of a lexer take turns on one. For example, a parser that is half way through a cursor calls
// `tokenize` on the same lexer. That evicts the cursor's scan, which saves what it needs and takes
// the instance back when it runs out of tokens.
//
// There are two reasons for a further instance. Wasm memory never shrinks, so scans that need a
// large window take turns on a second one, which the garbage collector may take when it is idle.
// And evicting a scan with much state over and over would take quadratic time, so once that has
// cost more than an instance does, the scan keeps the one that it has.

import type { Manifest } from '../contract/abi.js';
import type { Input } from '../contract/types.js';
import { Instance, instantiate, type User } from './instance.js';
import { FEW_NODES } from './modes.js';
import { firstPlace, type Place } from './place.js';

/** A window is large if it has this many times its first capacity, which makes about 1 MB. */
const LARGE_WINDOW = 3;

/** Making an instance takes about as long as copying a window of the first capacity this often. */
const INSTANCE_COST = 64;

/** Copying this many batches takes a few times as long as making an instance. */
const BATCHES_PER_INSTANCE = 512;

export class Pool {
  readonly manifest: Manifest;
  readonly pageSize: number;
  /** How many more batches are copied, because handing out an instance's own arrays ties it up. */
  batchesToCopy = 0;
  /** How much more input is left to the general run. See `Manifest.coldBytes`. */
  coldBytes: number;
  /** The instance that scans take turns on. */
  shared: Instance;
  #first = firstPlace();
  /** How many are copied after the next time that a batch has cost an instance. It doubles each time. */
  #nextToCopy = BATCHES_PER_INSTANCE;
  /** The instance that scans with a large window take turns on. */
  #large?: WeakRef<Instance>;
  /** The instances that scans have kept for themselves. */
  #kept: WeakRef<Instance>[] = [];
  /** Set once the engine has refused an instance. Scans then make do with those that exist. */
  #refused = false;
  readonly #module: WebAssembly.Module;
  readonly #Driver: typeof Instance;

  /** `Driver` is the class that drives the module's format. */
  constructor(module: WebAssembly.Module, first: WebAssembly.Instance, Driver = Instance) {
    this.#module = module;
    this.#Driver = Driver;
    this.shared = new Driver(first);
    this.manifest = this.shared.manifest;
    this.pageSize = this.shared.pageSize;
    this.coldBytes = this.manifest.coldBytes ?? 0;
  }

  /** Where a scan begins by default. Scans share its stack for as long as that is small. */
  get first(): Place {
    if (this.#first.stack.size > FEW_NODES) this.#first = firstPlace();
    return this.#first;
  }

  /** Gives a scan an instance for a window of `size` bytes, and evicts the scan that was using it. */
  lend(user: User, size: number): Instance {
    const isLarge = !this.#refused && size > LARGE_WINDOW * this.manifest.capacity;
    let instance = isLarge ? this.#large?.deref() : this.shared;
    if (!instance || (instance.user && this.#mayKeep(instance.user)))
      instance = this.#replace(instance, isLarge);
    instance.user?.evict();
    instance.user = user;
    return instance;
  }

  /** Whether a scan should stay on its instance, now that its window has `size` bytes. */
  suits(instance: Instance, size: number): boolean {
    const { capacity } = this.manifest;
    if (this.#refused) return true;
    return instance === this.shared ? size <= LARGE_WINDOW * capacity : size > capacity;
  }

  /** As `Instance.findLines`. That has memory of its own, so no scan has to be evicted. */
  findLines(block: Input, recent: number, lastOnly: boolean): Int32Array {
    return this.shared.findLines(block, recent, lastOnly);
  }

  /** The price doubles with each instance that is kept, so that many scans can't have one each. */
  #mayKeep({ waste }: User): boolean {
    const price = INSTANCE_COST * this.manifest.capacity;
    if (waste < price) return false;
    if (this.#refused) return waste === Infinity;
    this.#kept = this.#kept.filter((kept) => kept.deref()?.user);
    return waste >= price * 2 ** this.#kept.length;
  }

  /** Leaves `old` to its user and returns a new instance, or failing that one to evict a scan from. */
  #replace(old: Instance | undefined, isLarge: boolean): Instance {
    if (old?.user!.waste === Infinity) {
      this.batchesToCopy = this.#nextToCopy;
      this.#nextToCopy *= 2;
    }
    let made;
    try {
      made = new this.#Driver(instantiate(this.#module));
    } catch (error) {
      this.#refused = true;
      this.batchesToCopy = Infinity;
      const existing = old ?? this.shared;
      if (existing.user?.waste === Infinity) throw error;
      return existing;
    }
    if (old) this.#kept.push(weakly(old));
    if (isLarge) this.#large = weakly(made);
    else this.shared = made;
    return made;
  }
}

/** Cloudflare's Workers may lack WeakRef. There the pool holds on to the instance. */
function weakly(instance: Instance): WeakRef<Instance> {
  return globalThis.WeakRef ? new WeakRef(instance) : ({ deref: () => instance } as never);
}
