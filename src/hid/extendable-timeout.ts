import { SECOND } from '../runtime/clock.ts';

/** A timeout that can be put off. Less than a second's extension is ignored, so that a trickle earns nothing. */
export class ExtendableTimeout {
  hasExpired = false;
  readonly #onExpiry: () => void;
  #extraMs = 0;
  #timer: NodeJS.Timeout;

  constructor(ms: number, onExpiry: () => void) {
    this.#onExpiry = onExpiry;
    this.#timer = setTimeout(() => this.#expireOrExtend(), ms);
  }

  extend(ms: number): void {
    this.#extraMs += ms;
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  #expireOrExtend(): void {
    this.hasExpired = this.#extraMs < SECOND;
    if (this.hasExpired) this.#onExpiry();
    else this.#timer = setTimeout(() => this.#expireOrExtend(), Math.floor(this.#extraMs));
    this.#extraMs = 0;
  }
}
