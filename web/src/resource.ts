/// <reference lib="esnext.disposable" preserve="true" />
// Who frees what.
//
// A C object needs those that it was built from, while JavaScript may drop its objects in any
// order. So each C object has a Handle that counts its users, and is destroyed after the last. A
// Resource is one such user: it lets go when it is disposed or collected, whichever comes first.
import type { Address, Core, Destructor } from "./core.js";
import { QuickvisError } from "./error.js";

/** @internal */
export class Handle {
  readonly address: Address;
  readonly #destroy: () => void;
  #users = 1;

  /** Takes over a new object. The caller is its first user. */
  constructor(core: Core, destructor: Destructor, address: Address, needs: Handle[] = []) {
    for (const need of needs) need.retain();
    this.address = address;
    this.#destroy = () => {
      core.destroy(destructor, address);
      releaseAll(needs);
    };
  }

  retain(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) this.#destroy();
  }
}

function releaseAll(handles: Handle[]): void {
  for (const handle of handles.splice(0)) handle.release();
}

const collector = new FinalizationRegistry(releaseAll);

/** Something that holds memory in WebAssembly. */
export abstract class Resource {
  /** @internal */
  protected readonly core: Core;

  /** Empty once disposed. */
  readonly #handles: Handle[];
  readonly #noun: string;

  /** @internal Takes over one use of each handle. */
  constructor(core: Core, noun: string, handles: Handle[]) {
    this.core = core;
    this.#noun = noun;
    this.#handles = handles;
    collector.register(this, handles, this);
  }

  get disposed(): boolean {
    return this.#handles.length === 0;
  }

  /**
   * Frees the memory now, and not when the collector comes to it. Any later use throws. Objects
   * that were made from this one keep working.
   */
  dispose(): void {
    this.core.checkIdle();
    collector.unregister(this);
    releaseAll(this.#handles);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal Ask for it last: reading the user's arguments may run code that disposes of it. */
  protected get handles(): Handle[] {
    if (this.disposed) throw new QuickvisError("disposed", `the ${this.#noun} has been disposed`);
    return this.#handles;
  }
}
