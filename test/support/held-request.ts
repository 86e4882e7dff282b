import type { HidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { releasableHold } from './releasable-hold.ts';

/** Has HID keep the next such request waiting until `release`. `arrived` resolves once it is waiting. */
export function holdNextRequest(hid: HidSimulator, method: string, path: string | RegExp) {
  const [answer, arrival] = [releasableHold(), releasableHold()];
  const fault = {
    // The simulator reads this only when a request meets the fault.
    get hold() {
      arrival.release();
      return answer.hold;
    },
  };
  const disarm = hid.inject({ method, path, fault });
  return {
    arrived: arrival.hold.then(() => true),
    release() {
      disarm();
      answer.release();
    },
  };
}
