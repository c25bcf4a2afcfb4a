// The memory map of a module. Each part of the plan declares the registers and the regions that it
// owns, and gets their addresses. A register is one word of a scan's state, and a region is an array.
//
// Scans take turns on one instance, so a register serves one scan after another. Its declaration
// says for how long it is live. At any other time it may hold anything, and has to be written before
// it is read. Where the register lies, what `slide` moves and what a call zeroes all follow from the
// declarations.

import { REGISTER_COUNT } from '../../runtime/contract/abi.js';

export type Lifetime =
  /** It begins as 0, and passes from scan to scan. Tokens never depend on an earlier scan's value. */
  | 'instance'
  /** The runtime sets it as a scan begins, and takes it along when the scan changes instance. */
  | 'scan'
  /** Within one call, and between calls while an attempt is suspended. The runtime takes it along. */
  | 'attempt'
  /** Within one call of an export. A region that the runtime fills or reads lives around that call. */
  | 'call';

export interface RegisterDeclaration {
  readonly lifetime: Lifetime;
  readonly holds: string;
  /** It holds an address in the window, so it moves when the window slides. */
  readonly isAddress?: true;
  /** Each call of `scan` begins by setting it to 0. */
  readonly isZeroedByCall?: true;
  /** For a register that the runtime knows, its index in the module format. */
  readonly index?: number;
}

export interface RegionDeclaration {
  readonly size: number;
  readonly lifetime: Lifetime;
  readonly holds: string;
}

/** Where something lies, and whose it is. */
interface Placed {
  readonly owner: string;
  readonly name: string;
  readonly address: number;
}

export type Declarations = Readonly<Record<string, RegisterDeclaration>>;

/** The address of each of an owner's registers or regions. */
export type Addresses<Declared> = { readonly [Name in keyof Declared]: number };

export interface MemoryMap {
  readonly registers: readonly (Placed & RegisterDeclaration)[];
  readonly regions: readonly (Placed & RegionDeclaration)[];
  /** The registers between these two addresses are those that the runtime takes along. */
  readonly carried: readonly [start: number, end: number];
  /** Where the constant tables begin. The window follows them, and comes last so that it can grow. */
  readonly tables: number;
}

export const WORD = 4;
const CACHE_LINE = 64;

/** Hands out addresses. The registers that last for an attempt have to be declared first. */
export class MemoryPlanner {
  private readonly registers: (Placed & RegisterDeclaration)[] = [];
  private readonly regions: (Placed & RegionDeclaration)[] = [];
  private readonly start: number;
  private carriedEnd: number;
  private top = 0;
  /** The runtime's registers count up from index 0, and a scan's other registers down from here. */
  private lowestPrivate = REGISTER_COUNT;

  constructor(manifestSize: number) {
    this.region('module', 'manifest', {
      size: manifestSize,
      lifetime: 'instance',
      holds: 'the length of the manifest, and its JSON text',
    });
    this.start = this.take(WORD * REGISTER_COUNT, CACHE_LINE);
    this.carriedEnd = this.top;
  }

  /** Places registers. Those that last for an attempt lie side by side, in the order given. */
  declare<Declared extends Declarations>(owner: string, declared: Declared): Addresses<Declared> {
    const entries = Object.entries(declared).map(([name, declaration]) => {
      const address = this.place(declaration);
      if (this.registers.some((other) => other.address === address)) {
        throw new Error(`The register ${name} of ${owner} has no room. Raise REGISTER_COUNT.`);
      }
      this.registers.push({ owner, name, address, ...declaration });
      return [name, address];
    });
    return Object.fromEntries(entries);
  }

  /** The address of a region, which begins as zeros. */
  region(owner: string, name: string, declaration: RegionDeclaration): number {
    const address = this.take(declaration.size, CACHE_LINE);
    this.regions.push({ owner, name, address, ...declaration });
    return address;
  }

  /** The address of a region that lasts for an attempt. It is declared with the registers that do. */
  carriedRegion(
    owner: string,
    name: string,
    declared: Omit<RegionDeclaration, 'lifetime'>,
  ): number {
    const address = this.carry(declared.size);
    this.regions.push({ owner, name, address, lifetime: 'attempt', ...declared });
    return address;
  }

  finish(): MemoryMap {
    return {
      registers: this.registers.toSorted((a, b) => a.address - b.address),
      regions: this.regions,
      carried: [this.start, this.carriedEnd],
      tables: this.take(0, CACHE_LINE),
    };
  }

  private place({ lifetime, index }: RegisterDeclaration): number {
    if (index !== undefined) return this.start + WORD * index;
    if (lifetime === 'scan') return this.start + WORD * --this.lowestPrivate;
    return lifetime === 'attempt' ? this.carry(WORD) : this.take(WORD, WORD);
  }

  private carry(size: number): number {
    if (this.top !== this.carriedEnd) throw new Error("Declare an attempt's registers first.");
    this.carriedEnd += size;
    return this.take(size, WORD);
  }

  private take(size: number, alignment: number): number {
    const address = Math.ceil(this.top / alignment) * alignment;
    this.top = address + size;
    return address;
  }
}
