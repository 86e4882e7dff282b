import { isUrgentCommand } from '../command-kit/declaration.ts';
import { parseCommandLine } from '../dispatch/language/parse.ts';
import { type Clock, SECOND } from '../runtime/clock.ts';
import type { Metrics } from '../runtime/metrics.ts';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import { Refusal } from '../text/refusal.ts';
import type { ButtonAction } from './blocks/buttons.ts';

/** Once the first in line has waited this long, nobody else joins. */
const LINE_CLOSES_AFTER = 0.75 * SECOND;
/** Shorter than the wait for a progress notice, which would blame HID. */
const LONGEST_WAIT = SECOND;
/** Waiting for HID costs only memory, so this is far more than people leave waiting during an outage. */
export const MAX_COMMANDS_IN_PROGRESS = 1000;

/** Every other button decides a change, or belongs to a form that someone has begun. */
const BUTTONS_THAT_WAIT: ButtonAction[] = ['page', 'refresh', 'share', 'plan-again', 'go-on', 'list-all'];

const BUSY = 'hidbot is busy, so it did not run this. Try again shortly. Approvals and stops still work.';

/** Each person's rate limit is the only bound on these. */
function isUrgent(line: string, slashCommand: string): boolean {
  const parsed = parseCommandLine(line, slashCommand);
  return parsed.kind === 'command' && isUrgentCommand(parsed.command);
}

/**
 * Decides whether a command runs at once, waits its turn, or is refused because the bot is busy.
 * The line is for the processor alone: a command that waits for HID has left it.
 */
export class OverloadGuard {
  readonly #clock: Pick<Clock, 'monotonic'>;
  readonly #refusals: Metrics['busyRefusals'];
  readonly #slashCommand: string;
  readonly #line = new Set<{ joinedAt: number }>();
  #inHand = 0;

  constructor({ clock, metrics }: { clock: Pick<Clock, 'monotonic'>; metrics: Metrics }, slashCommand: string) {
    this.#slashCommand = slashCommand;
    this.#clock = clock;
    this.#refusals = metrics.busyRefusals;
  }

  command(line: string, work: () => Promise<void>): Promise<void> {
    return isUrgent(line, this.#slashCommand) ? work() : this.#inTurn(work);
  }

  click(action: ButtonAction, value: string, work: () => Promise<void>): Promise<void> {
    if (action === 'run') return this.command(value, work);
    return BUTTONS_THAT_WAIT.includes(action) ? this.#inTurn(work) : work();
  }

  async #inTurn(work: () => Promise<void>): Promise<void> {
    const place = { joinedAt: this.#clock.monotonic() };
    const [first = place] = this.#line;
    if (place.joinedAt - first.joinedAt >= LINE_CLOSES_AFTER) throw this.#busy('slow');
    if (this.#inHand >= MAX_COMMANDS_IN_PROGRESS) throw this.#busy('full');

    this.#inHand++;
    try {
      this.#line.add(place);
      await readTimeSlicer.next();
      this.#line.delete(place);
      if (this.#clock.monotonic() - place.joinedAt >= LONGEST_WAIT) throw this.#busy('slow');
      await work();
    } finally {
      this.#inHand--;
    }
  }

  #busy(reason: 'slow' | 'full'): Refusal {
    this.#refusals.inc({ reason });
    return new Refusal(BUSY);
  }
}
