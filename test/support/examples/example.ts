import type { World } from '../world.ts';

/** One use of a command that changes something. */
export interface Use {
  /** What follows the command's name. It must work in a new world, once `setUp` has run. */
  args: string;
  /** `first` holds every role, and `security` is in HIDBOT_ADMINS. For an action, it runs again after each success. */
  setUp?(world: World): Promise<unknown> | unknown;
  /** Its last stage waits this long. */
  waits?: number;
  /** Reads what it changes from the simulator's state. It must give `becomes` afterwards, and not before. */
  effect?: { on(world: World): unknown; becomes: unknown };
}

/** Who may run a command is written out here, and not read from its declaration, so that a wrong one fails a test. */
export interface Example extends Use {
  roles: ('storage' | 'system' | 'security')[];
  /** An action runs at once, a change is confirmed, and a guarded change is also approved. */
  risk: 'action' | 'change' | 'guarded';
  /** Requesters may ask for it. */
  selfService?: true;
  /** Uses that reach other operations of HID's, or pass the fields that `args` leaves out. */
  variants?: Use[];
}

export interface Examples {
  changes: Record<string, Example>;
  /** A line, and something that its answer must show. */
  reads: Record<string, RegExp>;
}

/** A set-up that makes these changes, each to its end. */
export const after =
  (...lines: string[]) =>
  async (world: World) => {
    for (const line of lines) await world.carryOut(line);
  };
