import { Counter, Histogram, Registry } from 'prom-client';

export type Metrics = ReturnType<typeof createMetrics>;

/** What the bot counts as it happens. Figures that the database holds are read when /metrics is asked for. */
export function createMetrics() {
  const registry = new Registry();
  const registers = [registry];
  return {
    registry,
    commands: new Counter({
      name: 'hidbot_commands_total',
      help: 'Commands run, by name and outcome.',
      labelNames: ['command', 'outcome'],
      registers,
    }),
    busyRefusals: new Counter({
      name: 'hidbot_busy_refusals_total',
      help: 'Commands and clicks refused because the bot was busy, by whether its line was slow or full.',
      labelNames: ['reason'],
      registers,
    }),
    copies: new Counter({
      name: 'hidbot_outbox_copies_total',
      help: 'Cards and notices copied to a DM, by what was wrong with their channel.',
      labelNames: ['reason'],
      registers,
    }),
    undelivered: new Counter({
      name: 'hidbot_outbox_undelivered_total',
      help: 'Messages that Slack took neither in their channel nor by DM.',
      registers,
    }),
    acks: new Histogram({
      name: 'hidbot_ack_seconds',
      help: "Time from a payload's arrival to its ack. Slack allows 3 s.",
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 1, 2, 3],
      registers,
    }),
    hidCalls: new Histogram({
      name: 'hidbot_hid_call_seconds',
      help: 'Calls to HID, by method and HTTP status.',
      labelNames: ['method', 'status'],
      buckets: [0.05, 0.25, 1, 5, 30],
      registers,
    }),
  };
}
