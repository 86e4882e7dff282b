import { SECOND } from '../runtime/clock.ts';

/** A timeout that can be put off. Less than a second's extension is ignored, so that a trickle earns nothing. */
export class ExtendableTimeout {
  readonly #controller = new AbortController();
  readonly signal: AbortSignal = this.#controller.signal;
  #extraMs = 0;
  #timer: NodeJS.Timeout;

  constructor(ms: number) {
    this.#timer = setTimeout(() => this.#expireOrExtend(), ms);
  }

  extend(ms: number): void {
    this.#extraMs += ms;
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  #expireOrExtend(): void {
    if (this.#extraMs < SECOND) this.#controller.abort();
    else this.#timer = setTimeout(() => this.#expireOrExtend(), Math.floor(this.#extraMs));
    this.#extraMs = 0;
  }
}
