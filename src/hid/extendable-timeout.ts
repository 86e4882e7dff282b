import { SECOND } from '../runtime/clock.ts';

/** A timeout that can be put off. Less than a second's extension is ignored, so that a trickle earns nothing. */
export class ExtendableTimeout {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  #extraMs = 0;
  #timeout: AbortSignal;

  constructor(ms: number) {
    this.#timeout = this.#after(ms);
  }

  extend(ms: number): void {
    this.#extraMs += ms;
  }

  cancel(): void {
    this.#timeout.removeEventListener('abort', this.#expire);
  }

  readonly #expire = (): void => {
    if (this.#extraMs < SECOND) this.#controller.abort();
    else this.#timeout = this.#after(Math.floor(this.#extraMs));
    this.#extraMs = 0;
  };

  #after(ms: number): AbortSignal {
    const timeout = AbortSignal.timeout(ms);
    timeout.addEventListener('abort', this.#expire, { once: true });
    return timeout;
  }
}
